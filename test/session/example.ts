/** Small projects on disk, made of the example's cells. */

import { cpSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { ROOT } from "../support/needs";

export const EXAMPLE = join(ROOT, "examples/fir");

export const STAGE = `module stage (clk, d, q);
  input clk, d;
  output q;
  INV_X1_RVT first (.A(d), .Y(n1));
  INV_X1_RVT \\second[0]  (.A(n1), .Y(n2));
  DFF_X1_RVT held (.CK(clk), .D(n2), .Q(q));
endmodule
`;

export const NETLIST = `${STAGE}
module top (clk, early, late, x, y);
  input clk, early, late;
  output x, y;
  stage a (.clk(clk), .d(early), .q(p));
  stage b (.clk(clk), .d(late), .q(y));
  BUF_X1_RVT out (.A(p), .Y(x));
endmodule
`;

export const SDC = `create_clock -name clk -period 500 [get_ports clk]
set_input_delay 100 -clock clk [get_ports early]
set_input_delay 480 -clock clk [get_ports late]
set_output_delay 100 -clock clk [all_outputs]
`;

/** It is removed when the test ends. */
function folderWith(files: Record<string, string | Buffer>): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "slackline-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export function smallProject(files: Record<string, string | Buffer> = {}, settings: object = {}): string {
  const project = JSON.stringify({
    verilog: "top.v",
    sdc: "top.sdc",
    liberty: join(EXAMPLE, "slate.lib"),
    ...settings,
  });
  return folderWith({ "slackline.json": project, "top.v": NETLIST, "top.sdc": SDC, ...files });
}

export function copyOfExample(): string {
  const folder = folderWith({});
  cpSync(EXAMPLE, folder, { recursive: true });
  return folder;
}
