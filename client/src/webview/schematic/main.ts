import { Host } from "../host";
import { Page } from "./page";

const host = new Host();
const page = new Page(host);
host.listen((news) => page.receive(news));
