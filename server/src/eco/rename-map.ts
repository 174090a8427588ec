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
  const pairs = [...heirPins].flatMap(([old, heirs]) => heirs.map((heir) => [old, heir] as const));
  if (pairs.length === 0) return new Map();
  const isInverted = (pin: PinId): number => Number(netlist.invertedNets.has(netlist.pinNet[pin]));
  const partsOf = (pin: PinId): string[] => [
    netlist.instanceNames[netlist.pinInstance[pin]],
    netlist.cellPin(pin)?.name ?? "",
  ];
  const rows = pairs.map(([old, heir]) => {
    const bit = bitsOfPins(netlist.cell(netlist.pinInstance[heir]))[netlist.pinIndex(heir)];
    return [...partsOf(old), ...partsOf(heir), bit === NONE ? "-" : bit, isInverted(heir)].join("\t");
  });

  const register = (instance: InstanceId, bit: number): string =>
    `${tclWord(netlist.instanceNames[instance])} ${netlist.cell(instance).storage.length > 1 ? bit : "-"}`;
  const matches = new Set(
    pairs.flatMap(([old, heir]) => {
      const [from, to] = [netlist.pinInstance[old], netlist.pinInstance[heir]];
      const [was, is] = [
        shownBy(netlist.cell(from), netlist.pinIndex(old)),
        shownBy(netlist.cell(to), netlist.pinIndex(heir)),
      ];
      if (!was || !is) return [];
      return `map_register ${register(from, was.bit)} ${register(to, is.bit)} ${was.inverse ^ is.inverse ^ isInverted(heir)}`;
    }),
  );
  const file = (lines: readonly string[]): Buffer => Buffer.from(`${lines.join("\n")}\n`, "latin1");
  return new Map([
    [RESULT_FILES.renames, file([COLUMNS.join("\t"), ...rows])],
    [RESULT_FILES.formality, file([formality(netlist.top), "", ...matches])],
    [RESULT_FILES.conformal, file([CONFORMAL, "", ...matches])],
  ]);
}
