import { readable } from "../../base/source";
import type { PinId } from "../../design/ids";
import { RISE, type Mode } from "../../design/lanes";
import type { Analysis } from "../../timing/analysis";
import { pathTo } from "../../timing/paths";
import type { PathStep } from "./views";

/** The worst path to an endpoint. A step's delay is that of a cell and the wire before it. */
export function pathSteps(analysis: Analysis, endpoint: PinId, mode: Mode): PathStep[] {
  const { netlist } = analysis.design;
  const points = pathTo(analysis, endpoint, mode)?.points ?? [];
  const steps = points.filter(({ pin }, index) => index === 0 || netlist.pinDrives[pin] || pin === endpoint);
  return steps.map(({ pin, edge, arrivalPs }, index) => ({
    pin: readable(netlist.pinName(pin)),
    cell: netlist.isPort(pin) ? undefined : readable(netlist.cell(netlist.pinInstance[pin]).name),
    edge: edge === RISE ? "rise" : "fall",
    delayPs: arrivalPs - (index > 0 ? steps[index - 1].arrivalPs : 0),
    arrivalPs,
  }));
}
