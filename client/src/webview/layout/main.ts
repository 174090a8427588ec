import { Host } from "../host";
import { Model } from "./model";
import { Page } from "./page";

const host = new Host();
const page = new Page(host, new Model(host));
host.listen((news) => page.receive(news));
