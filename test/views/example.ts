/** The example's cells, from a reading of its files that no view has a part in. */

import { centre } from "../../server/src/base/geometry";
import { LATE } from "../../server/src/design/lanes";
import { loadProject } from "../../server/src/formats/project/loader";
import { Analysis } from "../../server/src/timing/analysis";
import { EXAMPLE } from "../session/example";
import { loaded } from "../support/project";

export const analysis = new Analysis(loaded(loadProject(EXAMPLE)).design);
const { netlist, placement } = analysis.design;

export const DIE = placement!.floorplan.die;

export const CELLS = netlist.instances().map((instance) => ({
  name: netlist.instanceNames[instance],
  cell: netlist.cell(instance).name,
  box: placement!.box(instance)!,
  middle: centre(placement!.box(instance)!),
  slackPs: analysis.instanceSlack(instance, LATE),
}));

/** Wide enough that, with the die fitted, the pixel in its middle is all its own. */
export const WIDE = CELLS.filter(({ box }) => box.x1 - box.x0 >= 600);

export const cellNamed = (name: string) => CELLS.find((cell) => cell.name === name)!;
