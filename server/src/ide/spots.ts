/** Places on the die, in words. */

import type { Point } from "../base/geometry";
import type { InstanceId } from "../design/ids";
import { FIXED, ORIENTATIONS, UNPLACED, type Placement } from "../design/placement";

export function spotText(placement: Placement, instance: InstanceId): string {
  const status = placement.status.at(instance) ?? UNPLACED;
  if (status === UNPLACED) return "not placed";
  const spot = placement.spot(instance);
  return `${pointText(placement, spot)}, facing ${ORIENTATIONS[spot.orientation]}${status === FIXED ? ", fixed" : ""}`;
}

export function pointText({ floorplan }: Placement, { x, y }: Point): string {
  return `(${[x, y].map((units) => Number((units / floorplan.unitsPerMicron).toFixed(4))).join(", ")}) µm`;
}
