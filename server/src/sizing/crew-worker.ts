import { joinCrew } from "../base/crew";
import { MODEL_PROGRAM } from "./model/jobs";

joinCrew([MODEL_PROGRAM]);
