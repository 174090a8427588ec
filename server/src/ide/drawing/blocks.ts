/** The largest parts of a design's hierarchy. It goes by names, so that a flattened netlist has one too. */

import { compareText, groupBy, sortedBy, sumOf } from "../../base/collections";
import type { InstanceId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";

const DIVIDER = /[/.]/;
const DEEPEST = 16;

/** Some of the folders, which share their first `depth` levels. */
interface Block {
  readonly folders: readonly string[];
  readonly depth: number;
  readonly size: number;
}

export interface Blocks {
  readonly names: readonly string[];
  /** Undefined for an instance of a smaller block. */
  readonly blockOf: (instance: InstanceId) => string | undefined;
}

/** Splits any block that holds over a third of the design, and then takes the largest. */
export function mainBlocks(netlist: Netlist, most: number): Blocks {
  const folderOf = (instance: InstanceId): string => {
    const name = netlist.instanceNames[instance];
    return name.slice(0, Math.max(0, name.lastIndexOf("/"), name.lastIndexOf(".")));
  };
  const members = groupBy(
    netlist.instances().filter((instance) => netlist.cell(instance).pins.length > 0),
    folderOf,
  );
  const blockOf = (folders: readonly string[], depth: number): Block => ({
    folders,
    depth,
    size: sumOf(folders, (folder) => members.get(folder)?.length ?? 0),
  });
  const whole = blockOf([...members.keys()], 0);
  const split = (block: Block): Block[] => {
    const { folders, depth, size } = block;
    if (folders.length === 1 || (depth > 0 && 3 * size <= whole.size) || depth > DEEPEST) return [block];
    const children = groupBy(folders, (folder) => folder.split(DIVIDER).at(depth));
    return [...children.values()].flatMap((own) => split(blockOf(own, depth + 1)));
  };
  const nameOf = ({ folders: [first], depth }: Block): string =>
    first.slice(0, first.split(DIVIDER).slice(0, depth).join("/").length) || netlist.top;
  const largest = sortedBy(members.size > 0 ? split(whole) : [], ({ size }) => -size).slice(0, most);
  const owners = new Map(largest.flatMap((block) => block.folders.map((folder) => [folder, nameOf(block)] as const)));
  return { names: largest.map(nameOf).sort(compareText), blockOf: (instance) => owners.get(folderOf(instance)) };
}
