import { powerOfDelay } from "../model/backward";
import { LEAST_GAIN, SLACK_PRICE } from "../model/state";
import { closeTiming, spendSlack } from "../recovery";
import type { Relaxation, SizingMethod } from "../relaxation";
import { after } from "../stopping";

export const autoSize: SizingMethod = {
  name: "auto",
  summary: "Lowers the price of delay slowly from a fast design, on all cores, then finishes by exact trials",
  source: "Slackline",
  run(relaxation) {
    const { model, bench } = relaxation;
    if (bench.aims.from !== "input") relaxation.startSmallest();
    relaxation.startPrices(3000);
    const count = 40;
    for (let index = 0; index < count; index++) {
      const done = index / count;
      const power = 1 * (20 / 1) ** done;
      model.knobs[SLACK_PRICE] = relaxation.firstPrice * 1000 * (1000 / 1000) ** done;
      model.knobs[LEAST_GAIN] = 0;
      relaxation.iterate({
        activity: "Sizing gates",
        solve: () => model.auction(),
        step: () => reprice(relaxation, power),
        until: after(1),
      });
      if (index === -1) relaxation.commit();
    }
    if (1) closeTiming(relaxation);
    if (1) spendSlack(relaxation);
  },
};

function reprice(relaxation: Relaxation, power: number): void {
  const { model, bench } = relaxation;
  relaxation.priceEndpoints((price, slack) => price * powerOfDelay(slack, bench.period, power, power));
  for (const ledger of model.ledgers) {
    for (let endpoint = ledger.first; endpoint < ledger.end; endpoint++) {
      const isCapped = ledger.paths.flow[endpoint] >= 0.99 * relaxation.latenessPrice;
      ledger.excuse(endpoint, isCapped ? Math.max(0, -ledger.slackAt(endpoint)) : 0);
    }
  }
  model.project({ critical: power, other: power });
}
