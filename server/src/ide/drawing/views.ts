/** What the layout and the schematic are drawn from, as plain data. Lengths are in database units. */

import type { Box, Point } from "../../base/geometry";
import type { Check } from "../browsing/views";
import type { Effect } from "../views";

/** A typed array, deflated and in base64, because JSON would spell out every index. */
export type Packed = string;
/** Int32 in four columns: x, y, width and height. For a line, the last two are how far it goes. */
export type PackedShapes = Packed;

export type ColourMode = "slack" | "power" | "threshold" | "kind" | "clock" | "hierarchy" | "density";

/** One Float32 a cell. It is NaN for a tap or filler, and Infinity for a cell that has no such value. */
export interface Colouring {
  readonly mode: ColourMode;
  /** In ps, in watts, as a share of the area, or as an index into `classes`. */
  readonly values: Packed;
  readonly classes?: readonly string[];
}

export interface Blockage {
  readonly box: Box;
  readonly kind: "hard" | "soft" | "routing" | "fence";
}

export interface DrawnPort {
  readonly name: string;
  readonly isInput: boolean;
  readonly point: Point;
}

/** What edits do not change without the design being read anew. */
export interface Floor {
  readonly top: string;
  readonly unitsPerMicron: number;
  readonly die: Box;
  /** The die's corners, if it is no rectangle. */
  readonly outline: readonly Point[];
  readonly rows: PackedShapes;
  readonly blockages: readonly Blockage[];
  readonly ports: readonly DrawnPort[];
  /** The routing layers, from the bottom up. */
  readonly layers: readonly string[];
  readonly routedNets: number;
}

export interface PictureKey {
  /** Names one reading of the design. A cell's index in a picture holds only within it. */
  readonly edition: string;
  readonly cellsDigest: string;
}

/** It leaves out the parts that the asker says it has. */
export interface Picture {
  readonly key: PictureKey;
  readonly floor?: Floor;
  readonly cells?: {
    /** A cell that is unplaced or gone has no width. */
    readonly boxes: PackedShapes;
    readonly macros: readonly number[];
  };
  readonly colouring: Colouring;
}

export type WiringKind = "power" | "signal";

export interface Wiring {
  readonly layers: readonly { readonly name: string; readonly boxes: PackedShapes }[];
  /** Whether there was too much to send all of it. */
  readonly isCut: boolean;
}

export interface CellDetails {
  readonly index: number;
  readonly name: string;
  readonly cell: string;
  /** Where the lower left corner of its macro has come to lie. */
  readonly origin: Point;
  /** Null if it is unconstrained. */
  readonly slackPs: number | null;
  readonly pins: readonly { readonly name: string; readonly point: Point; readonly drives: boolean }[];
}

/** Things of a design. They go by names, which outlast edits and mean the same in a proposal. */
export interface Named {
  readonly kind: "instance" | "pin" | "net" | "block" | "cell" | "clock" | "pattern";
  readonly names: readonly string[];
}

export type Subject = Named | { readonly kind: "area"; readonly box: Box };

/** A subject, as it is picked out on the layout. */
export interface Spotlight {
  readonly title: string;
  readonly facts: readonly (readonly [label: string, value: string])[];
  readonly cells: PackedShapes;
  /** From drivers to their loads. */
  readonly fanOut: PackedShapes;
  readonly fanIn: PackedShapes;
  readonly wires: PackedShapes;
  /** Undefined if nothing of it is placed. */
  readonly bounds: Box | undefined;
  readonly canMerge: boolean;
  readonly canSize: boolean;
  /** Set if it is one instance. */
  readonly instance?: {
    readonly name: string;
    readonly connections: readonly { readonly pin: string; readonly net: string; readonly slack: string }[];
  };
}

/** Where a dragged cell would come to stand, and the boxes of those that it would push. */
export interface Landing {
  /** The id of the fix that makes the move. */
  readonly fix: number;
  readonly box: Box;
  readonly pushed: readonly Box[];
  readonly effect: Effect;
  /** How many nets would lose their routing. */
  readonly unrouted: number;
}

/** The worst path to an endpoint, or without one, the worst of all. */
export interface PathChoice {
  readonly kind: "path";
  readonly check: Check;
  readonly endpoint?: string;
}

export interface Cone {
  readonly kind: "cone";
  readonly root: Named;
  readonly direction: "in" | "out";
  readonly depth: number;
}

export type SchematicSubject = PathChoice | Cone;

export interface DrawnPath {
  readonly title: string;
  /** Those of its pins that are placed, from start to end. */
  readonly points: readonly Point[];
}

export type GateSymbol = "buffer" | "and" | "or" | "xor" | "box" | "input" | "output";

export interface GatePin {
  readonly id: number;
  readonly name: string;
  readonly drives: boolean;
  readonly isClock: boolean;
  /** At an output: the delay of the cell, and the time since the clock's edge. */
  readonly delayPs?: number;
  readonly arrivalPs?: number;
}

/** An instance or a port. */
export interface Gate {
  readonly name: string;
  readonly cell: string | undefined;
  readonly symbol: GateSymbol;
  readonly inverts: boolean;
  /** Null if it is unconstrained. */
  readonly slackPs: number | null;
  readonly pins: readonly GatePin[];
}

export interface SchematicWire {
  readonly from: number;
  readonly to: number;
  readonly net: string;
  /** How many loads its net has in all. */
  readonly loads: number;
  readonly delayPs: number | undefined;
  /** Whether it is on the path, or on the worst path of the cone. */
  readonly isCritical: boolean;
}

export interface Schematic {
  readonly title: string;
  readonly gates: readonly Gate[];
  readonly wires: readonly SchematicWire[];
  /** Whether a cone was too large to show whole. */
  readonly isCut: boolean;
}
