import { isSequential } from "../design/cell";
import { smoothedSlope } from "../pricing/steps";
import { sizeEach, type Pass, type Sizer } from "./sizer";

/** Shares of the period. */
interface Blurs {
  readonly from: number;
  readonly to: number;
}

/**
 * For a sharp view. A register sits at both ends of a topological order, so in one pass with the gates it would spend
 * slack that they spend too.
 */
export const FINISHING: readonly Pass[] = [registers, gates, gates, registers, gates, gates, gates];

function registers(sizer: Sizer): void {
  sizeEach(sizer, (instance) => isSequential(sizer.bench.design.netlist.cell(instance)));
}

function gates(sizer: Sizer): void {
  sizeEach(sizer, (instance) => !isSequential(sizer.bench.design.netlist.cell(instance)));
}

/**
 * Runs passes against an ever sharper view of timing. While it is blurred, each path's slack goes to the gates that
 * save most with it; as it sharpens, they use the last of that slack up. Ends at the best pass.
 */
export function anneal(sizer: Sizer, passes: readonly Pass[], { from, to }: Blurs): void {
  sizer.bench.multipliers.update(smoothedSlope(from));
  for (const [index, solve] of passes.entries()) {
    const done = (index + 1) / passes.length;
    sizer.iterate(solve, smoothedSlope(from * (to / from) ** done), done);
  }
  sizer.restoreBest();
}
