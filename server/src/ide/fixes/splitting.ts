/** Single flops in the place of a bank. */

import { Splitter } from "../../banking/splitting";
import { NONE } from "../../base/columns";
import { storedBits } from "../../design/cell";
import type { InstanceId } from "../../design/ids";
import type { TimedProject } from "../timed-project";
import { isRewritable } from "./rewriting";
import { applyAll, measure, type Measured } from "./trial";

/** In row heights. */
const SEAT_REACH = 8;

export function splitting(timed: TimedProject, bank: InstanceId): Measured[] {
  const { analysis, legaliser, project } = timed;
  const { netlist, placement } = analysis.design;
  // An extracted clock wire has one pin where there would be several.
  if (storedBits(netlist.cell(bank)) < 2 || !isRewritable(timed, bank) || project.cornerTexts.some(({ spef }) => spef))
    return [];
  const changes = new Splitter(analysis.design).split(bank);
  if (!changes) return [];

  const make = (): InstanceId[] | undefined => {
    const flops: InstanceId[] = [];
    const outputs = changes.map(({ replaces }) => replaces.find((pin) => pin !== NONE && netlist.pinDrives[pin]));
    const homes = outputs.map((pin) => (pin === undefined ? undefined : placement?.pinPoint(pin)));
    for (const [index, change] of changes.entries()) {
      const home = homes[index];
      const request = home && {
        cell: change.cell,
        wanted: { ...home, orientation: 0 },
        replacing: change.isFirst ? [bank] : [],
        reach: SEAT_REACH,
        weight: 1,
      };
      const seating = request && legaliser?.seat(request);
      if (legaliser && !seating) return undefined;
      applyAll(timed, seating?.pushes);
      flops.push(analysis.journal.apply({ ...change, spot: seating?.spot }));
    }
    return flops;
  };
  return measure(timed, [bank], [{ name: `Split this bank into ${changes.length} × ${changes[0].cell.name}`, make }]);
}
