/** Merges pairs from the leaves of a combination table to its roots, region by region. Shyu et al., 2013. */

import { groupBy, sumOf } from "../../base/collections";
import { boundingBox, intersection, isEmpty, manhattan, type Box, type Point } from "../../base/geometry";
import { byHalving, combinationTable, everyWidth, type Combination } from "../combinations";
import { bestPoint, bitsOf, homeOf, wireAt } from "../groups";
import { inRounds, type MergingMethod } from "../merger";
import type { Flop, MergeProblem } from "../problem";

const FLOPS_PER_REGION = 600;
/** α: what room for later merges counts for, against wire. */
const ROOM_WEIGHT = 0.1;

/** A flop, or two clusters that have merged. */
interface Cluster<Member> {
  readonly kind: Combination;
  readonly members: readonly Member[];
  readonly region: Box;
  /** How many pins its wires go to, and their mean. */
  readonly pins: Point & { readonly count: number };
  readonly halves?: readonly [Cluster<Member>, Cluster<Member>];
}

export const table: MergingMethod = {
  name: "table",
  summary: "Pairs flops, and then pairs of them, by a table of what the library can hold",
  source: "Shyu et al., 2013",
  run: inRounds(mergeByTable),
  contest: { strategy: mergeByTable, splitsBanks: false },
};

function mergeByTable<Member extends Flop>(problem: MergeProblem<Member>): void {
  const flops = problem.flops.filter(({ region }) => !isEmpty(region));
  const library = [1, ...problem.widths];
  // Halves alone could not take in a bank of the input whose width is not one of them.
  const combinations = combinationTable(
    library,
    bitsOf(flops) === flops.length ? byHalving(library) : everyWidth(library),
  );
  const leafOf = (flop: Member): Cluster<Member> | [] => {
    const kind = combinations.find(({ width, halves }) => !halves && width === bitsOf([flop]));
    return kind ? { kind, members: [flop], region: flop.region, pins: meanPin([flop]) } : [];
  };
  const merged = mergeByRegion(problem, combinations, flops.flatMap(leafOf));
  const undone = (cluster: Cluster<Member>): Cluster<Member>[] =>
    cluster.kind.isPseudo && cluster.halves ? cluster.halves.flatMap(undone) : [cluster];
  const real = combinationTable(library, library);
  const alike = (cluster: Cluster<Member>): Cluster<Member> => ({
    ...cluster,
    kind: real.find(({ width, halves }) => !halves && width === cluster.kind.width) ?? cluster.kind,
  });
  for (const cluster of mergeByRegion(problem, real, merged.flatMap(undone).map(alike))) make(problem, cluster);
}

/** Subregions first, and then four of them at a time, so that flops meet across their borders. */
function mergeByRegion<Member extends Flop>(
  problem: MergeProblem<Member>,
  combinations: readonly Combination[],
  start: readonly Cluster<Member>[],
): readonly Cluster<Member>[] {
  const { x0, y0, x1, y1 } = boundingBox(problem.flops.map(homeOf));
  let clusters = start;
  for (
    let across = 2 ** Math.max(0, Math.round(Math.log2(start.length / FLOPS_PER_REGION) / 2));
    across >= 1;
    across /= 2
  ) {
    const regions = groupBy(clusters, ({ members }) => {
      const { x, y } = homeOf(members[0]);
      return Math.floor((across * (x - x0)) / (x1 - x0 + 1)) + across * Math.floor((across * (y - y0)) / (y1 - y0 + 1));
    });
    clusters = [...regions.values()].flatMap((own) => mergeWithin(problem, combinations, own));
  }
  return clusters;
}

/** Algorithm 3. */
function mergeWithin<Member extends Flop>(
  problem: MergeProblem<Member>,
  combinations: readonly Combination[],
  clusters: readonly Cluster<Member>[],
): Cluster<Member>[] {
  const lists = new Map(combinations.map((kind) => [kind, new Set(clusters.filter((each) => each.kind === kind))]));
  for (const kind of combinations) {
    const [lefts, rights] = (kind.halves ?? []).map((half) => lists.get(half));
    const roomWeight = combinations.some(({ halves }) => halves?.includes(kind)) ? ROOM_WEIGHT : 0;
    for (const left of lefts ?? []) {
      const best = cheapestMerge(kind, left, rights ?? [], roomWeight);
      if (!best || problem.hasRoom?.(best.members, bestPoint(best.members)) === false) continue;
      lefts?.delete(left);
      rights?.delete(best.halves[1]);
      lists.get(kind)?.add(best);
    }
  }
  return [...lists.values()].flatMap((list) => [...list]);
}

/** By equation 5. */
function cheapestMerge<Member extends Flop>(
  kind: Combination,
  left: Cluster<Member>,
  rights: Iterable<Cluster<Member>>,
  roomWeight: number,
): Required<Cluster<Member>> | undefined {
  let best: Required<Cluster<Member>> | undefined;
  let least = Infinity;
  for (const right of rights) {
    const region = intersection(left.region, right.region);
    if (right === left || isEmpty(region)) continue;
    // Rotation doubles an area.
    const reward = roomWeight * Math.sqrt(((region.x1 - region.x0) * (region.y1 - region.y0)) / 2);
    // The wires must at least bridge the two sets of pins, which rules most partners out at a glance.
    if (Math.min(left.pins.count, right.pins.count) * manhattan(left.pins, right.pins) - reward >= least) continue;
    const members = [...left.members, ...right.members];
    const cost = wireAt(members, bestPoint(members)) - reward;
    if (cost >= least) continue;
    least = cost;
    best = { kind, members, region, pins: meanPin(members), halves: [left, right] };
  }
  return best;
}

function meanPin(members: readonly Flop[]): Cluster<Flop>["pins"] {
  const pins = members.flatMap(({ neighbours }) => neighbours);
  const mean = (axis: "x" | "y"): number => sumOf(pins, (pin) => pin[axis] / pins.length);
  return { x: mean("x"), y: mean("y"), count: pins.length };
}

/** One that is refused falls apart into its halves. */
function make<Member extends Flop>(problem: MergeProblem<Member>, { members, halves }: Cluster<Member>): void {
  if (!halves || (problem.widths.includes(bitsOf(members)) && problem.place(members, bestPoint(members)))) return;
  for (const half of halves) make(problem, half);
}
