/** What a DEF says, before it is matched with a netlist. Names are unescaped unless they are called spellings. */

import { IntList } from "../../base/columns";
import type { Box, Point } from "../../base/geometry";
import { Names } from "../../base/names";
import type { Place, SourceFile, Span } from "../../base/source";
import type { PortDirection } from "../../design/netlist";
import type { Region, Spot } from "../../design/placement";
import { Spelling } from "../spelling";

interface DefRow extends Spot {
  readonly site: string;
  readonly place: Place;
  readonly siteCount: number;
  readonly step: number | undefined;
}

interface DefPort {
  readonly name: string;
  readonly bus: string | undefined;
  readonly net: string;
  readonly direction: PortDirection;
  readonly isSupply: boolean;
  readonly point: Point | undefined;
}

interface DefGroup {
  readonly name: string;
  /** Names and patterns. */
  readonly members: readonly (Span & { readonly name: string })[];
  readonly region: string | undefined;
}

/** One entry of a scan chain's list. Its pins are its own, or else the chain's common ones. */
export interface ScanCell extends Span {
  readonly name: string;
  readonly input: string | undefined;
  readonly output: string | undefined;
  readonly bits: number;
}

export interface ScanList {
  /** Otherwise it is floating, and a tool may take its cells in any order. */
  readonly isOrdered: boolean;
  readonly cells: readonly ScanCell[];
}

export interface ScanChain {
  readonly name: string;
  /** The words after PARTITION, START and STOP. */
  readonly partition: readonly string[];
  readonly start: readonly string[];
  readonly stop: readonly string[];
  readonly lists: readonly ScanList[];
}

interface DefBlockage {
  readonly box: Box;
  /** Undefined for one that keeps out cells. */
  readonly layer: string | undefined;
  /** Whether it only discourages. */
  readonly isSoft: boolean;
}

export class DefFile {
  readonly spelling = new Spelling();
  design = "";
  unitsPerMicron = 100;
  die: Box | undefined;
  /** The die's corners, or two opposite ones if it is a rectangle. */
  outline: readonly Point[] = [];
  readonly rows: DefRow[] = [];
  readonly ports: DefPort[] = [];
  readonly blockages: DefBlockage[] = [];
  /** The layers that each via has shapes on. */
  readonly vias = new Map<string, readonly string[]>();
  /** Margins around components: left, bottom, right and top. */
  readonly halos = new Map<number, number[]>();
  readonly regions = new Map<string, Region>();
  readonly groups: DefGroup[] = [];
  /** The regions that components name themselves. */
  readonly ownRegions = new Map<number, string>();
  readonly scanChains: ScanChain[] = [];
  /** Of cells and pins. */
  readonly names = new Names();

  /** The number after COMPONENTS. */
  componentCount: Span = { start: 0, end: 0 };
  /** The number after NETS. */
  netCount: Span = { start: 0, end: 0 };
  readonly componentNames: string[] = [];
  readonly componentsByName = new Map<string, number>();
  readonly components = {
    master: new IntList(),
    status: new IntList(),
    x: new IntList(),
    y: new IntList(),
    orientation: new IntList(),
    /** From the dash to the semicolon. */
    start: new IntList(),
    end: new IntList(),
    nameStart: new IntList(),
    masterStart: new IntList(),
    /** Of `( x y ) N`. */
    spotStart: new IntList(),
    spotEnd: new IntList(),
  };

  readonly netNames: string[] = [];
  readonly nets = {
    isSpecial: new IntList(),
    /** Of the name. */
    start: new IntList(),
    end: new IntList(),
  };
  /** The nets whose spelling has backslashes. */
  readonly escapedNets = new Set<number>();
  /** The stretches of wiring in NETS, by net. */
  readonly routes = new Map<number, Span[]>();

  /** Each `( component pin )` of a net. */
  readonly terminals = {
    net: new IntList(),
    component: new IntList(),
    pin: new IntList(),
    start: new IntList(),
    end: new IntList(),
  };

  constructor(public source: SourceFile) {}

  /** Follows an edit among the components that moved everything from `first` onward by `distance` bytes. */
  follow(source: SourceFile, first: number, distance: number): void {
    const { components, nets, terminals } = this;
    const { start, end, nameStart, masterStart, spotStart, spotEnd } = components;
    const columns = [
      start,
      end,
      nameStart,
      masterStart,
      spotStart,
      spotEnd,
      nets.start,
      nets.end,
      terminals.start,
      terminals.end,
    ];
    for (const column of columns) column.shift(first, distance);
    const moved = (span: Span): Span =>
      span.start < first ? span : { start: span.start + distance, end: span.end + distance };
    for (const [net, spans] of this.routes) this.routes.set(net, spans.map(moved));
    for (const [index, row] of this.rows.entries())
      this.rows[index] = { ...row, place: { ...moved(row.place), source } };
    const scanCells = this.scanChains.flatMap(({ lists }) => lists.flatMap(({ cells }) => cells));
    for (const each of [...scanCells, ...this.groups.flatMap(({ members }) => members)])
      Object.assign(each, moved(each));
    this.netCount = moved(this.netCount);
    this.source = source;
  }

  componentSpelling(component: number): string {
    return this.source
      .text(this.components.nameStart.values[component], this.masterPlace(component).start)
      .split(/[\0- ]/)[0];
  }

  masterOf(component: number): string {
    return this.names.texts[this.components.master.values[component]];
  }

  masterPlace(component: number): Place {
    const start = this.components.masterStart.values[component];
    return this.source.at(start, start + this.masterOf(component).length);
  }

  componentPlace(component: number): Place {
    return this.source.at(this.components.start.values[component], this.components.end.values[component]);
  }

  spotOf(component: number): Spot {
    const { x, y, orientation } = this.components;
    return { x: x.values[component], y: y.values[component], orientation: orientation.values[component] };
  }

  netSpelling(net: number): string {
    return this.source.text(this.nets.start.values[net], this.nets.end.values[net]);
  }

  terminalPin(terminal: number): string {
    return this.names.texts[this.terminals.pin.values[terminal]];
  }

  terminalPlace(terminal: number): Place {
    return this.source.at(this.terminals.start.values[terminal], this.terminals.end.values[terminal]);
  }
}
