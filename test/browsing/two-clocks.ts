/** A project with two clocks and more failing endpoints than are listed, and OpenSTA's reports on it. */

import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { EXAMPLE, STAGE } from "../session/example";

export const LATE_BITS = 60;

const bits = Array.from({ length: LATE_BITS }, (_, bit) => bit);

export const NETLIST = `${STAGE}
module top (fast, slow, early, racing, late, y);
  input fast, slow, early, racing;
  input [${LATE_BITS - 1}:0] late;
  output y;
  stage a (.clk(slow), .d(early), .q(p));
  stage b (.clk(slow), .d(p), .q(q));
  BUF_X1_RVT out (.A(q), .Y(y));
  DFF_X1_RVT raced (.CK(slow), .D(racing), .Q());
${bits.map((bit) => `  DFF_X1_RVT r${bit} (.CK(fast), .D(late[${bit}]), .Q());`).join("\n")}
endmodule
`;

/** Each late bit comes 2 ps after the one before it. */
const SDC = `create_clock -name fast -period 500 [get_ports fast]
create_clock -name slow -period 2000 [get_ports slow]
set_clock_latency 40 [get_clocks slow]
set_input_delay 100 -clock slow [get_ports early]
set_input_delay -30 -clock slow [get_ports racing]
set_output_delay 100 -clock slow [get_ports y]
${bits.map((bit) => `set_input_delay ${500 + 2 * bit} -clock fast [get_ports {late[${bit}]}]`).join("\n")}
`;

/** The caller removes the folder. */
export function twoClocks(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "slackline-")));
  const project = JSON.stringify({ verilog: "top.v", sdc: "top.sdc", liberty: join(EXAMPLE, "slate.lib") });
  for (const [name, text] of Object.entries({ "slackline.json": project, "top.v": NETLIST, "top.sdc": SDC })) {
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** What OpenSTA prints for some commands, on the design whose files in a folder are named after its top. */
export function openSta(folder: string, top: string, commands: string): string {
  const reading = [`read_liberty ${EXAMPLE}/slate.lib`, `read_verilog ${top}.v`, `link_design ${top}`];
  writeFileSync(join(folder, "sta.tcl"), [...reading, `read_sdc ${top}.sdc`, commands, ""].join("\n"));
  return execFileSync("sta", ["-no_splash", "-no_init", "-exit", "sta.tcl"], { cwd: folder, encoding: "utf8" });
}
