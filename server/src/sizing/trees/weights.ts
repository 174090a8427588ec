/** The delta-delay weights of one tree. All are measured from the cells that the model has, the paper's reference. */

import { NONE } from "../../base/columns";
import { slewAtPin } from "../model/forward";
import type { Model } from "../model/model";
import { OVERLOAD_PRICE, maxLoadWith, over } from "../model/state";
import { OF_SLEW, patchAt, slopeInY, valueOf } from "../model/tables";
import { DELAY_BY_LOAD, PASSED, SLEW_BY_LOAD, SLEW_PRICE, SLOPES, type View } from "../model/view";
import { cheapestSubnodes, type Weights } from "./solver";

/** A signal on a gate's pin or check, in one corner. */
interface Site {
  readonly view: View;
  readonly signal: number;
  /** The gate's own arcs out of it. */
  readonly arcs: readonly number[];
  /** What a picosecond of its slew costs in the arcs of the receivers that do not carry the tree on. */
  slewPrice: number;
  /** The same signal among the outputs of the child that drives it; NONE if no child does. */
  child: number;
  output: number;
}

/** How a driver makes a signal at the reference load, and how that changes with the load. */
interface Drive {
  readonly slew: number;
  readonly slewPerLoad: number;
  /** Σ λ·∂delay/∂load. */
  readonly loadPrice: number;
  readonly maxLoad: number;
}

interface Node {
  readonly gate: number;
  readonly inputs: readonly Site[];
  readonly outputs: readonly Site[];
  readonly isRoot: boolean;
}

interface Subnode {
  readonly node: number;
  readonly option: number;
  /** By input: the load that it adds. */
  readonly addedLoads: readonly number[];
  /** By output, once it has been weighed. */
  readonly drives: Drive[];
}

/** The best of some options for each gate of a tree. Gates come before their parents. */
export function solveTree(
  model: Model,
  gates: readonly number[],
  parents: Int32Array,
  options: readonly (readonly number[])[],
): number[] {
  const places = new Map(gates.map((gate, place) => [gate, place]));
  const links = gates.map((gate) => places.get(parents[gate]) ?? NONE);
  const weights = new DeltaWeights(model, gates, links, options);
  return cheapestSubnodes(links, weights.starts, weights).map((subnode) => weights.subnodes[subnode].option);
}

class DeltaWeights implements Weights {
  readonly subnodes: Subnode[] = [];
  readonly starts = [0];
  private readonly nodes: readonly Node[];

  constructor(
    private readonly model: Model,
    gates: readonly number[],
    parents: readonly number[],
    options: readonly (readonly number[])[],
  ) {
    this.nodes = gates.map((gate, node) => ({ gate, isRoot: parents[node] === NONE, ...this.sitesOf(gate) }));
    for (const [node, { gate, inputs, outputs, isRoot }] of this.nodes.entries()) {
      for (const [output, site] of isRoot ? [] : outputs.entries()) {
        const input = this.nodes[parents[node]].inputs.find(
          ({ view, signal }) => view === site.view && signal === site.signal,
        );
        if (input) [input.child, input.output, site.slewPrice] = [node, output, input.slewPrice];
      }
      for (const option of options[node])
        this.subnodes.push({
          node,
          option,
          addedLoads: inputs.map((site) => this.addedLoad(gate, option, site)),
          drives: [],
        });
      this.starts.push(this.subnodes.length);
    }
  }

  ofEdge(from: number, to: number): number {
    const [child, subnode] = [this.subnodes[from], this.subnodes[to]];
    const { inputs } = this.nodes[subnode.node];
    let weight = 0;
    for (let input = 0; input < inputs.length; input++)
      if (inputs[input].child === child.node)
        weight += this.ofInput(subnode, input, child.drives[inputs[input].output]);
    return weight;
  }

  /** The delay of the arcs that a child leads into depends on its slew, and so is in the edge from it. */
  ofSubnode(at: number, children: readonly number[]): number {
    const subnode = this.subnodes[at];
    const { inputs, outputs, isRoot } = this.nodes[subnode.node];
    let weight = this.model.choices.optionCost[subnode.option];
    const slews = inputs.map((site, input) => {
      const child = children.find((each) => this.subnodes[each].node === site.child);
      const drive = child === undefined ? this.presentDrive(site) : this.subnodes[child].drives[site.output];
      if (child === undefined) weight += this.ofInput(subnode, input, drive);
      return drive.slew + drive.slewPerLoad * subnode.addedLoads[input];
    });
    for (const site of outputs) {
      const { drive, launchDelay } = this.driveOf(subnode, site, slews);
      subnode.drives.push(drive);
      weight += launchDelay + site.slewPrice * drive.slew + (isRoot ? this.ofOverload(site, drive, 0) : 0);
    }
    return weight;
  }

  /** What a subnode's pins cost in a driver's delay and its siblings' slew, and its own arcs from there. */
  private ofInput({ node, option, addedLoads }: Subnode, input: number, drive: Drive): number {
    const site = this.nodes[node].inputs[input];
    const { view } = site;
    const { tables } = view;
    const { arcSlot, arcTo } = this.model.network;
    const addedSlew = drive.slewPerLoad * addedLoads[input];
    let weight =
      addedLoads[input] * drive.loadPrice +
      addedSlew * site.slewPrice +
      this.ofOverload(site, drive, addedLoads[input]);
    for (const arc of site.arcs) {
      const x = slewAtPin(view, arc, Math.max(0, drive.slew + addedSlew));
      const y = view.load[arcTo[arc]];
      weight +=
        view.price[arc] * valueOf(tables.patches, patchAt(tables, this.firstTable(option) + arcSlot[arc], x, y), x, y);
    }
    return weight;
  }

  private ofOverload({ view, signal }: Site, { slew, slewPerLoad, maxLoad }: Drive, addedLoad: number): number {
    const overload =
      over(view.load[signal] + addedLoad, maxLoad) + over(slew + slewPerLoad * addedLoad, view.maxSlew[signal]);
    return this.model.knobs[OVERLOAD_PRICE] * overload;
  }

  /** `launchDelay` is the priced delay of the arcs that start at a clock, and so at no input. */
  private driveOf(
    { node, option }: Subnode,
    { view, signal }: Site,
    slews: readonly number[],
  ): { drive: Drive; launchDelay: number } {
    const { arcStart, arcFrom, arcGate, arcSlot } = this.model.network;
    const { gate, inputs } = this.nodes[node];
    const { patches } = view.tables;
    const y = view.load[signal];
    let [slew, slewPerLoad, loadPrice, launchDelay] = [0, 0, 0, 0];
    for (let arc = arcStart[signal]; arc < arcStart[signal + 1]; arc++) {
      if (arcGate[arc] !== gate) continue;
      const input = inputs.findIndex((site) => site.view === view && site.signal === arcFrom[arc]);
      const x = slewAtPin(view, arc, input < 0 ? 0 : Math.max(0, slews[input]));
      const patch = patchAt(view.tables, this.firstTable(option) + arcSlot[arc], x, y);
      if (input < 0) launchDelay += view.price[arc] * valueOf(patches, patch, x, y);
      loadPrice += view.price[arc] * (slopeInY(patches, patch, x) + view.wireResistance[signal]);
      slew = Math.max(slew, valueOf(patches, patch + OF_SLEW, x, y));
      slewPerLoad = Math.max(slewPerLoad, slopeInY(patches, patch + OF_SLEW, x));
    }
    let maxLoad = Infinity;
    this.forPinsOn(gate, option, signal, (pin) => {
      if (view.pinMaxLoad[pin] >= 0) maxLoad = maxLoadWith(view, signal, pin);
    });
    return { drive: { slew, slewPerLoad, loadPrice, maxLoad }, launchDelay };
  }

  private presentDrive({ view, signal }: Site): Drive {
    const { arcStart } = this.model.network;
    let [slewPerLoad, loadPrice] = [0, 0];
    for (let arc = arcStart[signal]; arc < arcStart[signal + 1]; arc++) {
      loadPrice += view.price[arc] * view.slopes[SLOPES * arc + DELAY_BY_LOAD];
      slewPerLoad = Math.max(slewPerLoad, view.slopes[SLOPES * arc + SLEW_BY_LOAD]);
    }
    return { slew: view.slew[signal], slewPerLoad, loadPrice, maxLoad: view.maxLoad[signal] };
  }

  private sitesOf(gate: number): Pick<Node, "inputs" | "outputs"> {
    const { aroundStart, aroundSignals, arcStart, arcGate, arcFrom, firstEndpoint } = this.model.network;
    const around = aroundSignals.subarray(aroundStart[gate], aroundStart[gate + 1]);
    const own: number[] = [];
    for (const signal of around)
      for (let arc = arcStart[signal]; arc < arcStart[signal + 1]; arc++) if (arcGate[arc] === gate) own.push(arc);
    const [inputs, outputs]: Site[][] = [[], []];
    for (const view of this.model.views) {
      for (const signal of around) {
        if (signal >= firstEndpoint) break;
        const arcs = own.filter((arc) => arcFrom[arc] === signal);
        const slewPrice = arcs.reduce(
          (rest, arc) => rest - view.setup.passed[PASSED * this.model.network.arcPlace[arc] + SLEW_PRICE],
          view.slewPrice[signal],
        );
        const isOutput = own.some((arc) => this.model.network.arcTo[arc] === signal);
        (isOutput ? outputs : inputs).push({
          view,
          signal,
          arcs,
          slewPrice: isOutput ? view.slewPrice[signal] : slewPrice,
          child: NONE,
          output: NONE,
        });
      }
    }
    return { inputs, outputs };
  }

  private addedLoad(gate: number, option: number, { view, signal }: Site): number {
    let added = 0;
    this.forPinsOn(gate, option, signal, (pin) => (added += view.pinLoad[2 * pin + (signal & 1)]));
    this.forPinsOn(
      gate,
      this.model.choices.choice[gate],
      signal,
      (pin) => (added -= view.pinLoad[2 * pin + (signal & 1)]),
    );
    return added;
  }

  /** Visits the pins of an option's master that are on a signal's net. */
  private forPinsOn(gate: number, option: number, signal: number, visit: (pin: number) => unknown): void {
    const { pinStart, pinSignal } = this.model.network;
    const { masterPinStart, optionMaster } = this.model.choices;
    for (let at = pinStart[gate]; at < pinStart[gate + 1]; at++)
      if (pinSignal[at] === (signal & ~1)) visit(masterPinStart[optionMaster[option]] + at - pinStart[gate]);
  }

  private firstTable(option: number): number {
    return this.model.choices.tableStart[this.model.choices.optionMaster[option]];
  }
}
