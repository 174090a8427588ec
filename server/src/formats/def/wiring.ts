/** The shapes of a net's wiring. Only a picture needs them, so they are read on demand, and never reported on. */

import { boundingBox, type Box, type Point } from "../../base/geometry";
import type { Technology } from "../../design/technology";
import { WordScanner } from "../words";
import type { DefFile } from "./file";

export interface WireShape {
  readonly layer: string;
  readonly box: Box;
}

const PATH_STARTS = new Set(["ROUTED", "FIXED", "COVER", "NOSHIELD", "SHIELD", "NEW"]);
/** They take one word, and the path goes on after it. */
const QUALIFIERS = new Set(["SHAPE", "STYLE", "MASK", "TAPERRULE"]);

/** Vias and slanting wires are left out, and a signal wire has its layer's default width. */
export class WiringReader {
  private readonly scanner: WordScanner;
  private ahead = ";";
  private isSpecial = false;
  private shapes: WireShape[] = [];
  /** Undefined outside a path. */
  private layer?: string;
  private specialWidth = 0;
  private last?: Point;

  constructor(
    private readonly def: DefFile,
    private readonly technology: Technology,
  ) {
    this.scanner = new WordScanner(def.source, new Map(), "hash");
  }

  /** It is quickest for nets in rising order. */
  read(net: number): WireShape[] {
    const { end, isSpecial } = this.def.nets;
    this.scanner.seek(end.values[net]);
    this.ahead = this.scanner.next()?.image ?? ";";
    [this.isSpecial, this.shapes, this.layer] = [isSpecial.values[net] === 1, [], undefined];
    for (let word = this.word(); word !== ";"; word = this.word()) {
      const isOption = word === "+";
      if (isOption) word = this.word();
      if (PATH_STARTS.has(word)) this.startPath(word);
      else if (QUALIFIERS.has(word)) this.word();
      else if (isOption) this.otherOption(word);
      else if (word === "(") this.lineTo(this.point());
      else if (word === "VIRTUAL") this.last = this.nextPoint();
      else if (word === "RECT") this.patch();
      else this.passVia(word);
    }
    return this.shapes;
  }

  private startPath(keyword: string): void {
    if (keyword === "SHIELD") this.word();
    this.last = undefined;
    // A special net may have only shapes under its status.
    if (this.ahead === "+") return;
    this.layer = this.word();
    if (this.isSpecial) this.specialWidth = Number(this.word());
  }

  private otherOption(keyword: string): void {
    this.layer = undefined;
    if (keyword !== "RECT") return;
    const layer = this.word();
    this.add(layer, boundingBox([this.nextPoint(), this.nextPoint()]));
  }

  /** A signal wire goes on for half its width beyond its ends, and a special one does not. */
  private lineTo(to: Point): void {
    const { layer, last: from, isSpecial } = this;
    if (layer === undefined) return;
    this.last = to;
    if (!from || (from.x === to.x) === (from.y === to.y)) return;
    const usual = (this.technology.wireWidths.get(layer) ?? 0) * this.def.unitsPerMicron;
    const half = Math.round((isSpecial ? this.specialWidth : usual) / 2);
    const [dx, dy] = [from.x === to.x || !isSpecial ? half : 0, from.y === to.y || !isSpecial ? half : 0];
    const { x0, y0, x1, y1 } = boundingBox([from, to]);
    this.add(layer, { x0: x0 - dx, y0: y0 - dy, x1: x1 + dx, y1: y1 + dy });
  }

  /** Its corners count from the last point. */
  private patch(): void {
    this.word();
    const [x0, y0, x1, y1] = this.list().map(Number);
    const { layer, last } = this;
    if (layer && last) this.add(layer, { x0: last.x + x0, y0: last.y + y0, x1: last.x + x1, y1: last.y + y1 });
  }

  /** The path goes on from a via on its other routing layer. Any other word changes nothing. */
  private passVia(name: string): void {
    const { def, technology, layer } = this;
    const layers = def.vias.get(name) ?? technology.vias.get(name) ?? [];
    if (layer !== undefined)
      this.layer = layers.find((other) => other !== layer && technology.wireWidths.has(other)) ?? layer;
  }

  private add(layer: string, box: Box): void {
    if (Object.values(box).every(Number.isFinite)) this.shapes.push({ layer, box });
  }

  private nextPoint(): Point {
    while (!["(", ";"].includes(this.word()));
    return this.point();
  }

  /** After its opening parenthesis. A star repeats the last coordinate. */
  private point(): Point {
    const [x, y] = this.list();
    return { x: x === "*" ? (this.last?.x ?? NaN) : Number(x), y: y === "*" ? (this.last?.y ?? NaN) : Number(y) };
  }

  private list(): string[] {
    const words: string[] = [];
    for (let word = this.word(); word !== ")" && word !== ";"; word = this.word()) words.push(word);
    return words;
  }

  /** Once the statement has ended, it is always its semicolon. */
  private word(): string {
    const word = this.ahead;
    if (word !== ";") this.ahead = this.scanner.next()?.image ?? ";";
    return word;
  }
}
