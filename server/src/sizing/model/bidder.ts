import { NONE } from "../../base/columns";
import { Appraiser } from "./appraiser";
import { Estimator } from "./estimator";
import { LEAST_GAIN, OVERLOAD_PRICE, SLACK_PRICE, type State } from "./state";

/** No option is looked at that would have to cut a gate's priced delay to less than this share, to pay. */
const LEAST_DELAY = 0.3;
/** Nor one whose inputs differ from the present ones by more than this ratio, unless a limit is broken. */
const MOST_RATIO = 2.3;

/**
 * Finds a gate's best option quickly: of those that promise a gain by estimate, only the best two are appraised. Like an
 * appraiser, it changes nothing that is shared.
 */
export class Bidder {
  private readonly appraiser: Appraiser;
  private readonly estimator: Estimator;

  constructor(private readonly state: State) {
    this.appraiser = new Appraiser(state);
    this.estimator = new Estimator(state);
  }

  bid(gate: number): number {
    const { estimator } = this;
    const { optionStart, optionCost, optionMaster, masterLoad, choice } = this.state.choices;
    const present = choice[gate];
    const leastDelay = LEAST_DELAY * estimator.open(gate);
    const presentCost = optionCost[present] + estimator.pricedDelay - this.state.knobs[LEAST_GAIN];
    const presentLoad = masterLoad[optionMaster[present]];
    let best: number = NONE;
    let second: number = NONE;
    let bestCost = presentCost;
    let secondCost = presentCost;
    for (let option = optionStart[gate], end = optionStart[gate + 1]; option < end; option++) {
      let cost = optionCost[option];
      if (option === present || cost + leastDelay - estimator.pricedLoad >= secondCost) continue;
      const load = masterLoad[optionMaster[option]];
      if (!estimator.isOverloaded && (load > MOST_RATIO * presentLoad || presentLoad > MOST_RATIO * load)) continue;
      if ((cost += estimator.ofPins(option)) + leastDelay >= secondCost) continue;
      if ((cost += estimator.ofArcs(option)) >= secondCost) continue;
      second = cost < bestCost ? best : option;
      secondCost = Math.max(cost, bestCost);
      if (cost >= bestCost) continue;
      best = option;
      bestCost = cost;
    }
    return best === NONE ? present : this.confirm(gate, best, second);
  }

  /** The first of one or two options whose appraisal beats that of the present one; else the present one. */
  confirm(gate: number, first: number, second: number = NONE): number {
    const { appraiser } = this;
    const { knobs, choices } = this.state;
    const present = choices.choice[gate];
    const bar = appraiser.appraise(gate, present) - knobs[LEAST_GAIN];
    const { overload } = appraiser;
    const shortage = appraiser.lateness() + appraiser.earliness();
    if (this.beats(gate, first, bar, overload, shortage)) return first;
    return second !== NONE && this.beats(gate, second, bar, overload, shortage) ? second : present;
  }

  private beats(gate: number, option: number, bar: number, overload: number, shortage: number): boolean {
    const { appraiser } = this;
    const { knobs } = this.state;
    const cost = appraiser.appraise(gate, option) + knobs[OVERLOAD_PRICE] * (appraiser.overload - overload);
    if (cost >= bar || appraiser.overload > overload) return false;
    return cost + knobs[SLACK_PRICE] * Math.max(0, appraiser.lateness() + appraiser.earliness() - shortage) < bar;
  }
}
