/** Small designs in the sizers' model. Their library has few kinds of cell, and so is quick to load. */

import { libraryTexts } from "../../examples/generator/project";
import { Workbench, type Aims } from "../../server/src/pricing/workbench";
import { Model } from "../../server/src/sizing/model/model";
import { Analysis } from "../../server/src/timing/analysis";
import { projectOf } from "./project";

const LIBERTY = Object.values(libraryTexts())[0].replace(/^ {2}cell \((?!INV_|NAND2_|DFF_)[^]*?^ {2}\}\n/gm, "");

export function modelOf(verilog: string, sdc: string, aims: Partial<Aims> = {}) {
  const analysis = new Analysis(projectOf({ "top.lib": LIBERTY, "top.v": verilog, "top.sdc": sdc }).design);
  const defaults: Aims = { goal: "timing", minimize: "leakage", footprint: false, seed: 1, deadline: Infinity };
  const bench = new Workbench(analysis, { ...defaults, ...aims });
  const model = new Model(bench);
  const { netlist } = analysis.design;
  const gate = (name: string) => model.network.gateInstance.indexOf(netlist.instancesByName.get(name)!);
  return {
    bench,
    analysis,
    model,
    gate,
    cells: (...names: string[]) => names.map((name) => model.catalogue.cellOf(model.choices.choice[gate(name)]).name),
  };
}

export const inverterPair = (first: string, second: string) =>
  `module top (input a, output y); ${first} u (.A(a), .Y(n)); ${second} v (.A(n), .Y(y)); endmodule`;
