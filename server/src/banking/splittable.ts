/** Whether a bank may be taken apart, so that its bits can be grouped anew. */

import { NONE } from "../base/columns";
import { bitsOfPins } from "../design/bank-bits";
import type { Cell } from "../design/cell";
import type { Constraints } from "../design/constraints";
import type { Design } from "../design/design";
import type { InstanceId, PinId } from "../design/ids";

const singularPins = new WeakMap<Constraints, ReadonlySet<PinId>>();

/** Why it may not, as the rest of a sentence that starts with "It is". It may be one of the input, or a new one. */
export function obstacleToSplitting({ netlist, protections, corners }: Design, bank: InstanceId): string | undefined {
  const cell = netlist.cell(bank);
  const bits = bitsOfPins(cell);
  const wired = netlist.pinsOf(bank).filter((pin) => netlist.pinNet[pin] !== NONE);
  const shared = wired.filter((pin) => bits[netlist.pinIndex(pin)] === NONE);
  const origins = wired.map((pin) => netlist.pinOrigin[pin]);
  if (protections.frozen.has(bank)) return "fixed or marked dont-touch";
  if (hasInnerChain(cell)) return "a bank with a scan chain inside it";
  if (corners.some(({ extracted }) => shared.some((pin) => extracted.has(netlist.pinNet[pin]))))
    return "on an extracted wire, which has one pin where there would be several";
  if (corners.some(({ constraints }) => origins.some((pin) => singularPinsOf(constraints).has(pin))))
    return "named by a constraint that could not be shared out among its bits";
  if (origins.some((pin) => netlist.instanceScope[netlist.pinInstance[pin]] !== netlist.instanceScope[bank]))
    return "made of the flops of several modules";
  return protections.keptSingle.get(bank);
}

function hasInnerChain({ pins, storage }: Cell): boolean {
  return storage.some(({ next }, bit) =>
    next?.variables.some((variable) => variable >= pins.length && (variable - pins.length) >> 1 !== bit),
  );
}

/** Those that a constraint needs to be one pin, or pairs with another. */
function singularPinsOf(constraints: Constraints): ReadonlySet<PinId> {
  let pins = singularPins.get(constraints);
  if (!pins) {
    const { clocks, dataChecks, disabledArcs, disabledChecks, inputDelays, outputDelays } = constraints;
    const delays = [...inputDelays.values(), ...outputDelays.values()].flat();
    pins = new Set([
      ...clocks.flatMap(({ sources }) => sources),
      ...[...dataChecks].flatMap(([to, checks]) => [to, ...checks.map(({ from }) => from)]),
      ...[...disabledArcs.keys(), ...disabledChecks.keys()],
      ...delays.flatMap(({ referencePin }) => referencePin ?? []),
    ]);
    singularPins.set(constraints, pins);
  }
  return pins;
}
