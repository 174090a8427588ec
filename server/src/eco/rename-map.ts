/** Tells an equivalence checker which register of the result is which of the input. */

import { NONE } from "../base/columns";
import { bitsOfPins, shownBy } from "../design/bank-bits";
import type { InstanceId, PinId } from "../design/ids";
import type { Netlist } from "../design/netlist";
import type { NetEffect } from "./net-effect";
import { RESULT_FILES } from "./project-files";
import { tclWord } from "./tcl";

const COLUMNS = ["old_instance", "old_pin", "new_instance", "new_pin", "new_bit", "inverted"];
const ARGUMENTS = `# A bit counts from 0, in the library's order, and is "-" in a cell that has only one.`;

const formality = (
  top: string,
): string => `# Source this in Formality before "match", with the input as reference and the result as implementation.
${ARGUMENTS}
# Adapt this if your designs are elsewhere, or your library's bits have other names.
proc register_of {container instance bit} {
  set path \${container}:/WORK/${tclWord(top)}/$instance
  if {$bit eq "-"} { return $path }
  return "$path/\\\\*dff.00.$bit\\\\*"
}
proc map_register {old oldBit new newBit inverted} {
  set sense [expr {$inverted ? "-inverted" : "-noninverted"}]
  set_user_match -type cell $sense [register_of r $old $oldBit] [register_of i $new $newBit]
}`;

const CONFORMAL = `# Source this in Conformal's Tcl mode after "set_system_mode lec", with the input as golden and the result as revised.
${ARGUMENTS}
# Adapt this to the names that "report_key_point" gives the bits of your library's banks.
proc register_of {instance bit} {
  if {$bit eq "-"} { return $instance }
  return "$instance/U\\$[expr {$bit + 1}]"
}
proc map_register {old oldBit new newBit inverted} {
  set sense [expr {$inverted ? "-invert" : "-noinvert"}]
  add_mapped_points [register_of $old $oldBit] [register_of $new $newBit] $sense
}`;

/** By file name. There are none unless flops have merged. */
export function renameMaps(netlist: Netlist, { heirPins }: NetEffect): Map<string, Buffer> {
  if (heirPins.size === 0) return new Map();
  const { instanceNames, pinInstance } = netlist;
  const register = (instance: InstanceId, bit: number): string =>
    `${tclWord(instanceNames[instance])} ${netlist.cell(instance).storage.length > 1 ? bit : "-"}`;
  const rows: string[] = [];
  const matches = new Set<string>();
  const note = (old: PinId, heir: PinId): void => {
    const [from, to] = [pinInstance[old], pinInstance[heir]];
    const [oldCell, newCell] = [netlist.cell(from), netlist.cell(to)];
    const [oldIndex, newIndex] = [netlist.pinIndex(old), netlist.pinIndex(heir)];
    const [bit, inverted] = [bitsOfPins(newCell)[newIndex], Number(netlist.invertedNets.has(netlist.pinNet[heir]))];
    const names = [instanceNames[from], oldCell.pins[oldIndex].name, instanceNames[to], newCell.pins[newIndex].name];
    rows.push(`${names.join("\t")}\t${bit === NONE ? "-" : bit}\t${inverted}`);
    const [was, is] = [shownBy(oldCell, oldIndex), shownBy(newCell, newIndex)];
    if (was && is)
      matches.add(
        `map_register ${register(from, was.bit)} ${register(to, is.bit)} ${was.inverse ^ is.inverse ^ inverted}`,
      );
  };
  for (const [old, heirs] of heirPins) for (const heir of heirs) note(old, heir);
  const file = (lines: readonly string[]): Buffer => Buffer.from(`${lines.join("\n")}\n`, "latin1");
  return new Map([
    [RESULT_FILES.renames, file([COLUMNS.join("\t"), ...rows])],
    [RESULT_FILES.formality, file([formality(netlist.top), "", ...matches])],
    [RESULT_FILES.conformal, file([CONFORMAL, "", ...matches])],
  ]);
}
