import { cheapest } from "../../base/collections";
import type { Place, Position } from "../../base/source";
import { LATE } from "../../design/lanes";
import { placeOfPin } from "../browsing/pins";
import type { Desk } from "../desk";
import { componentNames, defNetNames } from "../language/places/layout-places";
import type { TimedProject } from "../timed-project";
import type { Location } from "../views";
import { schematicOf } from "./schematic";
import { subjectAt, thingsOf } from "./subjects";
import type { Named, Schematic, SchematicSubject, Subject } from "./views";

/** What ties the pictures to the text. */
export class Links {
  constructor(private readonly desk: Desk) {}

  subjectAt(path: string, position: Position): Named | undefined {
    return subjectAt(this.desk, path, position);
  }

  /** Of its worst instance, or of a net's driver. */
  locate(subject: Subject, file: "netlist" | "def"): Location | undefined {
    const { timed } = this.desk;
    const place = timed && placeOf(timed, subject, file);
    return place && this.desk.locate(place);
  }

  /** Their full names, as a request to an optimiser takes them. */
  instancesOf(subject: Subject): string[] {
    const analysis = this.desk.timed?.analysis;
    return analysis ? thingsOf(analysis, subject).instances.map((id) => analysis.design.netlist.instanceNames[id]) : [];
  }

  schematic(subject: SchematicSubject): Schematic | undefined {
    return this.desk.timed && schematicOf(this.desk.timed.analysis, subject);
  }
}

function placeOf({ analysis, project, statements }: TimedProject, subject: Subject, file: string): Place | undefined {
  const { instances, nets, pins } = thingsOf(analysis, subject);
  const instance = cheapest(instances, (each) => analysis.instanceSlack(each, LATE)) ?? instances.at(0);
  if (file === "def")
    return (instance === undefined ? defNetNames(project, nets) : componentNames(project, [instance])).at(0);
  const pin = pins.at(0) ?? nets.flatMap((net) => analysis.design.netlist.pinsOn(net)).at(0);
  if (pin !== undefined) return placeOfPin(project, pin);
  return instance === undefined ? undefined : statements.nameOf(instance);
}
