/** A cell that is dragged on the layout. */

import { Refusal } from "../../base/diagnostics";
import type { Point } from "../../base/geometry";
import { readable } from "../../base/source";
import type { InstanceId } from "../../design/ids";
import { FIXED } from "../../design/placement";
import { netEffect, netsToReroute } from "../../eco/write-back";
import type { Landing } from "../drawing/views";
import type { TimedProject } from "../timed-project";
import { applyAll, effectOf, standing, type Measured } from "./trial";

/** In row heights. */
const REACH = 4;
/** The user has pointed at the spot, so the cell would rather push its neighbours than land elsewhere. */
const WEIGHT = 20;

/** To the legal spot nearest to where its lower left corner is wanted. Throws a Refusal that says why there is none. */
export function moving(timed: TimedProject, instance: InstanceId, corner: Point): Measured & Omit<Landing, "fix"> {
  const { legaliser, project, analysis } = timed;
  const { netlist, placement, protections } = project.design;
  if (!placement || !legaliser?.canMove)
    throw new Refusal("No cell can move: the DEF has no rows, or a cell has no LEF.");
  if (placement.status[instance] === FIXED) throw new Refusal("It is fixed.");
  if (protections.frozen.has(instance)) throw new Refusal("It is marked dont-touch.");
  if (!legaliser.isMovable(instance)) throw new Refusal("It does not stand squarely and alone in a row, so it stays.");
  const wanted = { ...placement.spot(instance), ...corner };
  const seating = legaliser.seat({
    cell: netlist.cell(instance),
    wanted,
    replacing: [instance],
    reach: REACH,
    weight: WEIGHT,
  });
  if (!seating) throw new Refusal("There is no room here.");

  const { pushes, spot } = seating;
  const make = (): InstanceId[] => {
    applyAll(timed, [...pushes, { kind: "move", instance, spot }]);
    return [instance];
  };
  const before = standing(timed, [instance]);
  return analysis.journal.tryOut(() => {
    const effect = effectOf(before, standing(timed, make()));
    const [box, ...pushed] = [instance, ...pushes.map((push) => push.instance)].flatMap(
      (each) => placement.box(each) ?? [],
    );
    const unrouted = project.def?.file.routes.size
      ? netsToReroute(project.def, netlist, netEffect(analysis.journal))
      : [];
    const name = `Move ${readable(netlist.instanceNames[instance])}`;
    return { name, make, effect, box, pushed, unrouted: unrouted.length };
  });
}
