import { compareText } from "../base/collections";
import type { Netlist } from "./netlist";

const HIGHEST_FIRST = ["UHVT", "EHVT", "SHVT", "HVT", "NVT", "RVT", "SVT", "LVT", "SLVT", "ULVT", "ELVT"];

/** The threshold groups of the cells in use. Those with a common name come last, the highest threshold first. */
export function thresholdGroups(netlist: Netlist): string[] {
  const groups = new Set(netlist.instances().map((instance) => netlist.cell(instance).thresholdGroup));
  groups.delete("");
  return [...groups].sort(byThreshold);
}

export function byThreshold(a: string, b: string): number {
  return HIGHEST_FIRST.indexOf(a.toUpperCase()) - HIGHEST_FIRST.indexOf(b.toUpperCase()) || compareText(a, b);
}
