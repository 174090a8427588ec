import { LEAST_GAIN, SLACK_PRICE } from "../model/state";
import { closeTiming, spendSlack } from "../recovery";
import { powerLaw, type SizingMethod } from "../relaxation";
import { after } from "../stopping";

export const autoSize: SizingMethod = {
  name: "auto",
  summary: "Lagrangian sizing on all cores, with ever gentler steps, then exact trials",
  source: "Slackline",
  run(relaxation) {
    const { model, bench } = relaxation;
    if (bench.aims.from === "scratch") relaxation.startSmallest();
    const count = 60;
    for (let index = 0; index < count; index++) {
      const done = index / count;
      const power = 4 * (1 / 4) ** done;
      model.knobs[SLACK_PRICE] = relaxation.firstPrice * 0.1 * (30 / 0.1) ** done;
      model.knobs[LEAST_GAIN] = 0;
      relaxation.iterate({
        activity: "Sizing gates",
        solve: () => model.auction(),
        step: powerLaw({ critical: power * 1, other: power }),
        until: after(1),
      });
    }
    relaxation.restoreBest();
    closeTiming(relaxation);
    spendSlack(relaxation);
  },
};
