import { sizeEach } from "../descent";
import { damping } from "../flach/damping";
import { downsizeInOrder } from "../flach/downsizing";
import { startWithHeadroom } from "../flach/headroom";
import { leastStretched } from "../flach/merit";
import { upsizeByPathCount } from "../flach/upsizing";
import { Weights } from "../flach/weights";
import type { SizingMethod } from "../relaxation";
import { after } from "../stopping";

const ITERATIONS = 100;
/** The paper's 12 µW/ps, times the α of the library that it was tuned on. */
const FIRST_MULTIPLIER = 12 * 3.6;

/** Flach's sizer, as Plácido (2018) describes it: start with far too much speed, and give it back slowly. */
export const flach: SizingMethod = {
  name: "flach",
  summary: "A hundred gentle Lagrangian iterations with slew sensitivities, then timing and power recovery",
  source: "Flach et al., 2014",
  run(relaxation) {
    const step = damping({ other: 1, critical: 1, bottleneck: 1 });
    if (relaxation.bench.aims.from !== "input") startWithHeadroom(relaxation);
    new Weights(relaxation).startPrices(FIRST_MULTIPLIER);
    step(relaxation);
    relaxation.iterate({
      activity: "Sizing gates",
      solve: sizeEach,
      step,
      until: after(ITERATIONS),
      most: ITERATIONS,
      merit: leastStretched(relaxation),
    });
    relaxation.restoreBest();
    upsizeByPathCount(relaxation);
    downsizeInOrder(relaxation);
  },
};
