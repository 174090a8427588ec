/** Takes out the fillers that changed cells have come to stand on, and fills the room that is left. */

import type Flatbush from "flatbush";
import { indexOf } from "../base/box-index";
import { sortedBy, sumOf } from "../base/collections";
import { NONE } from "../base/columns";
import { overlapArea, type Box } from "../base/geometry";
import type { Design } from "../design/design";
import type { InstanceId } from "../design/ids";
import type { Placement, Row, Spot } from "../design/placement";

export interface NewFiller {
  readonly name: string;
  /** A filler of the input whose cell, properties and supplies it copies. */
  readonly model: InstanceId;
  readonly spot: Spot;
}

export interface Refill {
  readonly removed: readonly InstanceId[];
  readonly added: readonly NewFiller[];
  /** The sites that no filler of the design fits. */
  readonly openSites: number;
}

/** A kind of filler, with its width in sites. */
interface Tile {
  readonly model: InstanceId;
  readonly sites: number;
}

/** A block with less of its rows covered was never filled, and what a cell leaves there stays open. */
const FILLED_SHARE = 0.98;

/** `changed` are the instances that have a new outline, and `vacated` the outlines that are gone. */
export function refill(design: Design, changed: readonly InstanceId[], vacated: readonly Box[]): Refill {
  const { netlist, placement, protections } = design;
  if (!placement || protections.fillers.size === 0 || changed.length === 0)
    return { removed: [], added: [], openSites: 0 };
  const occupants = new Occupants(design, placement);
  const underChanged = changed.flatMap((instance) => occupants.on(placement.box(instance)));
  const removed = new Set(underChanged.map(({ instance }) => instance).filter((each) => protections.fillers.has(each)));

  const { rows } = placement.floorplan;
  const rowArea = areaOf(rows.map(boxOf));
  const growth = areaOf(changed.flatMap((instance) => placement.box(instance) ?? [])) - areaOf(vacated);
  const wasFilled = sumOf(rows, (row) => occupants.areaOn(boxOf(row))) - growth >= FILLED_SHARE * rowArea;
  const freed = [...(wasFilled ? vacated : []), ...[...removed].flatMap((filler) => placement.box(filler) ?? [])];
  const added: NewFiller[] = [];
  let [serial, openSites] = [0, 0];
  for (const row of rows) {
    const tiles = protections.fillerModels.flatMap((model) => tileOf(model, placement.box(model), row));
    const taken = occupants.on(boxOf(row)).filter(({ instance }) => !removed.has(instance));
    for (const [first, length] of tiles.length > 0
      ? gapsIn(
          row,
          freed,
          taken.map(({ box }) => box),
        )
      : []) {
      let site = first;
      for (const { model, sites } of tiling(length, tiles)) {
        let name: string;
        do name = `FILLER_eco_${serial++}`;
        while (netlist.instancesByName.has(name) || netlist.netsByName.has(name));
        added.push({ name, model, spot: { x: row.x + site * row.step, y: row.y, orientation: row.orientation } });
        site += sites;
      }
      openSites += first + length - site;
    }
  }
  return { removed: sortedBy(removed, (instance) => instance), added, openSites };
}

/** All that stands in the way of a filler. A keep-out's instance is NONE. */
class Occupants {
  private readonly items: { readonly box: Box; readonly instance: InstanceId }[];
  private readonly index: Flatbush;

  constructor({ netlist }: Design, placement: Placement) {
    const cells = netlist.instances().flatMap((instance) => {
      const box = placement.box(instance);
      return box ? { box, instance } : [];
    });
    this.items = [...cells, ...placement.floorplan.keepOuts.map((box) => ({ box, instance: NONE }))];
    this.index = indexOf(this.items.map(({ box }) => box));
  }

  on(box: Box | undefined): Occupants["items"] {
    const near = box ? this.index.search(box.x0, box.y0, box.x1, box.y1).map((at) => this.items[at]) : [];
    return near.filter((item) => box && overlapArea(item.box, box) > 0);
  }

  areaOn(box: Box): number {
    return sumOf(this.on(box), (item) => overlapArea(item.box, box));
  }
}

function areaOf(boxes: readonly Box[]): number {
  return sumOf(boxes, (box) => overlapArea(box, box));
}

function boxOf({ x, y, siteCount, step, height }: Row): Box {
  return { x0: x, y0: y, x1: x + siteCount * step, y1: y + height };
}

function tileOf(model: InstanceId, box: Box | undefined, { step, height }: Row): Tile[] {
  const sites = box && box.y1 - box.y0 === height ? (box.x1 - box.x0) / step : 0;
  return sites > 0 && Number.isInteger(sites) ? [{ model, sites }] : [];
}

/** The first site and the length of each run of a row's sites that was freed and is not taken. */
function gapsIn(row: Row, freed: readonly Box[], taken: readonly Box[]): [number, number][] {
  const isOpen = new Uint8Array(row.siteCount);
  const mark = (boxes: readonly Box[], value: number): void => {
    for (const { x0, x1 } of boxes.filter((box) => overlapArea(box, boxOf(row)) > 0))
      isOpen.fill(value, Math.max(0, Math.floor((x0 - row.x) / row.step)), Math.ceil((x1 - row.x) / row.step));
  };
  mark(freed, 1);
  mark(taken, 0);
  return Array.from(isOpen.join("").matchAll(/1+/g), ({ 0: run, index }) => [index, run.length]);
}

/** The fewest tiles that cover the most of so many sites. */
function tiling(length: number, tiles: readonly Tile[]): Tile[] {
  const counts = [0];
  const lastTiles: Tile[] = [];
  for (let sites = 1; sites <= length; sites++) {
    counts[sites] = Infinity;
    for (const tile of tiles) {
      if (tile.sites <= sites && counts[sites - tile.sites] + 1 < counts[sites])
        [counts[sites], lastTiles[sites]] = [counts[sites - tile.sites] + 1, tile];
    }
  }
  const chosen: Tile[] = [];
  for (let sites = counts.findLastIndex(Number.isFinite); sites > 0; sites -= lastTiles[sites].sites)
    chosen.push(lastTiles[sites]);
  return chosen;
}
