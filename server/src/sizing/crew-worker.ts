import { joinCrew } from "../base/crew";
import { MODEL_PROGRAM } from "./model/jobs";
import { TASK_PROGRAM } from "./tasks/passes";

joinCrew([MODEL_PROGRAM, TASK_PROGRAM]);
