import { createHash, randomUUID } from "node:crypto";
import { readable } from "../../base/source";
import type { InstanceId } from "../../design/ids";
import { LATE } from "../../design/lanes";
import { pinAt } from "../../design/placement";
import { constrained } from "../../flow/summary";
import { chosenPath } from "./chosen-path";
import { colouringOf } from "./colourings";
import type { Drawable } from "./drawable";
import { floorOf, wiringOf } from "./floor";
import { ShapeList, pack } from "./packing";
import { spotlightOn } from "./spotlight";
import { search } from "./subjects";
import type {
  CellDetails,
  ColourMode,
  DrawnPath,
  Named,
  PathChoice,
  Picture,
  PictureKey,
  Spotlight,
  Subject,
  Wiring,
  WiringKind,
} from "./views";

const NOWHERE = { x0: 0, y0: 0, x1: 0, y1: 0 };

/** Answers a layout view. For a design without placement, it has nothing to say. */
export class Drawing {
  private readonly editions = new WeakMap<Drawable, string>();

  constructor(private readonly present: () => Drawable | undefined) {}

  picture(mode: ColourMode, known: PictureKey | undefined): Picture | undefined {
    const drawable = this.present();
    const def = drawable?.project.def;
    if (!def) return undefined;
    const [{ placement }, { netlist }] = [def, drawable.analysis.design];
    const [list, macros] = [new ShapeList(), new Array<number>()];
    for (let instance = 0 as InstanceId; instance < netlist.instanceCount; instance++) {
      const box = netlist.removed[instance] ? undefined : placement.box(instance);
      if (box && placement.footprint(netlist.cell(instance))?.macro.isBlock) macros.push(instance);
      list.add(box ?? NOWHERE);
    }
    const boxes = list.values;
    const key = { edition: this.editionOf(drawable), cellsDigest: createHash("sha1").update(boxes).digest("base64") };
    return {
      key,
      floor: key.edition === known?.edition ? undefined : floorOf(def, netlist),
      cells: key.cellsDigest === known?.cellsDigest ? undefined : { boxes: pack(boxes), macros },
      colouring: colouringOf(drawable, placement, mode),
    };
  }

  wiring(kind: WiringKind): Wiring {
    const def = this.present()?.project.def;
    return def ? wiringOf(def, kind) : { layers: [], isCut: false };
  }

  /** None if the design has been read anew since. */
  details(edition: string, indices: readonly number[]): CellDetails[] {
    const drawable = this.present();
    const placement = drawable?.project.def?.placement;
    if (!placement || this.editionOf(drawable) !== edition) return [];
    const { analysis } = drawable;
    const { netlist } = analysis.design;
    return (indices as InstanceId[]).flatMap((instance) => {
      const footprint = instance < netlist.instanceCount && placement.footprint(netlist.cell(instance));
      if (!footprint || netlist.removed[instance]) return [];
      const [cell, spot] = [netlist.cell(instance), placement.spot(instance)];
      return {
        index: instance,
        name: readable(netlist.instanceNames[instance]),
        cell: readable(cell.name),
        origin: pinAt({ ...footprint, pins: [{ x: 0, y: 0 }] }, 0, spot),
        slackPs: constrained(analysis.instanceSlack(instance, LATE)),
        pins: cell.pins.map(({ name, index, drives }) => ({
          name: readable(name),
          point: pinAt(footprint, index, spot),
          drives,
        })),
      };
    });
  }

  spotlight(subject: Subject): Spotlight | undefined {
    const drawable = this.present();
    return drawable?.project.def && spotlightOn(drawable, drawable.project.def, subject);
  }

  path(choice: PathChoice): DrawnPath | undefined {
    const analysis = this.present()?.analysis;
    const path = analysis && chosenPath(analysis, choice);
    return (
      path && {
        title: path.title,
        points: path.points.flatMap(({ pin }) => analysis.design.placement?.pinPoint(pin) ?? []),
      }
    );
  }

  search(text: string): Named[] {
    const netlist = this.present()?.analysis.design.netlist;
    return netlist && text ? search(netlist, text) : [];
  }

  private editionOf(drawable: Drawable): string {
    const edition = this.editions.get(drawable) ?? randomUUID();
    this.editions.set(drawable, edition);
    return edition;
  }
}
