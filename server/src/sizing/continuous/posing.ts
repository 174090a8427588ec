/** A design as a continuous problem, which agrees with the model exactly at the cells that the gates now have. */

import { getOrCreate, range, sortedBy, sumOf } from "../../base/collections";
import { NONE } from "../../base/columns";
import { clamp } from "../../base/geometry";
import type { NetId } from "../../design/ids";
import { EDGES, LANES, LATE, lane, type Edge } from "../../design/lanes";
import type { Ledger } from "../model/ledger";
import type { Model } from "../model/model";
import { ORIGIN } from "../model/network";
import { DELAY_BY_LOAD, DELAY_BY_SLEW, SLEW_BY_LOAD, SLEW_BY_SLEW, SLOPES, type View } from "../model/view";
import { FamilyFit, type Tangent } from "./fit";
import { ProblemBuilder, RIGID, SOURCE, costAt, type Component, type Problem, type Terms } from "./problem";

/** The lateness that an endpoint is allowed, and what a picosecond more costs. */
export interface Demand {
  readonly allowed: number;
  readonly price: number;
}

export interface Conditions {
  readonly demandsOn: (endpoint: number, ledger: Ledger) => readonly Demand[];
  /** How many times its drawn width a wire may be. */
  readonly widest?: number;
}

/** Where one corner's figures are in a problem. */
export interface Layout {
  readonly view: View;
  /** By signal: the node at its driver, and that at its sinks. They differ if its wire has resistance. */
  readonly near: Int32Array;
  readonly far: Int32Array;
  /** By arc: the problem's, or NONE if no constrained path takes it. */
  readonly arcs: Int32Array;
}

export interface Posed {
  readonly problem: Problem;
  readonly layouts: readonly Layout[];
  /** The component of each net that has a resistive wire. */
  readonly wires: ReadonlyMap<NetId, number>;
}

/** One gate's options, and the continuous gate that stands for them. */
interface Family {
  readonly fit: FamilyFit;
  /** In the order of the fit's cells. */
  readonly options: readonly number[];
  readonly component: Component;
}

function componentOf(gate: number): number {
  return gate === NONE ? RIGID : gate + 1;
}

export class Poser {
  private readonly families: readonly Family[];
  /** Of all but the gates. */
  private readonly fixedCost: number;

  constructor(private readonly model: Model) {
    const { catalogue, choices, network, bench } = model;
    const fits = new Map<string, FamilyFit>();
    this.families = range(network.gateCount).map((gate) => {
      const options = sortedBy(catalogue.optionsOf(gate), (option) => choices.optionMaster[option]);
      const key = options.map((option) => choices.optionMaster[option]).join();
      const fit = getOrCreate(fits, key, () => new FamilyFit(options.map((option) => catalogue.cellOf(option))));
      return { fit, options, component: fit.component(options.map((option) => choices.optionCost[option])) };
    });
    this.fixedCost = bench.objective.total() - model.objective;
  }

  /** All corners are posed side by side, and share the sizes. The model's timing must be up to date. */
  pose({ demandsOn, widest = 1 }: Conditions): Posed {
    const { model } = this;
    const builder = new ProblemBuilder();
    builder.fixedCost = this.fixedCost + model.objective;
    for (const [gate, { fit, component }] of this.families.entries()) {
      const { size, speed } = fit.points[this.placeOf(gate)];
      const needed = size * this.need(gate);
      builder.fixedCost -= costAt(component, size, speed);
      builder.component({ ...component, smallest: clamp(needed, component.smallest, component.largest) });
    }
    const wires = new Map<NetId, number>();
    const wireOf = (net: NetId, capacitance: number): number =>
      getOrCreate(wires, net, () => {
        const cost = capacitance * model.bench.objective.perFemtofarad(net);
        builder.fixedCost -= cost;
        return builder.component({ largest: widest, cost });
      });
    const layouts = model.views.map((_, corner) => this.addCorner(builder, corner, wireOf));
    for (const ledger of model.ledgers) {
      const far = layouts.find(({ view }) => view.setup === ledger.paths)?.far;
      for (let endpoint = ledger.first; far && endpoint < ledger.end; endpoint++) {
        const deadline = ledger.paths.deadline[endpoint - model.network.firstEndpoint];
        if (deadline === Infinity) continue;
        for (const { allowed, price } of demandsOn(endpoint, ledger))
          builder.output(far[endpoint], deadline + allowed, price);
      }
    }
    return { problem: builder.finish(), layouts, wires };
  }

  private addCorner(
    builder: ProblemBuilder,
    corner: number,
    wireOf: (net: NetId, capacitance: number) => number,
  ): Layout {
    const { signalCount, arcCount, arcStart, arcFrom, arcGate, signalNet } = this.model.network;
    const view = this.model.views[corner];
    const [near, far, arcs] = [
      new Int32Array(signalCount),
      new Int32Array(signalCount),
      new Int32Array(arcCount).fill(NONE),
    ];
    for (let signal = ORIGIN + EDGES.length; signal < signalCount; signal++) {
      const [first, end] = [arcStart[signal], arcStart[signal + 1]];
      // A net with several drivers is timed as it stands.
      const gate = first < end && arcGate[first] === arcGate[end - 1] ? arcGate[first] : NONE;
      const [load, resistance] = [view.load[signal], view.wireResistance[signal]];
      let slowest = first;
      while (slowest < end && view.arcSlew[slowest] < view.slew[signal]) slowest++;
      const slew = slowest < end ? this.response(view, slowest, gate, "slew") : {};
      near[signal] = far[signal] = builder.node(
        componentOf(gate),
        slew,
        slowest < end ? far[arcFrom[slowest]] : SOURCE,
      );

      const wire = resistance > 0 ? this.wireLoad(corner, signal) : 0;
      for (let arc = first; arc < end; arc++) {
        if (view.setup.offset[arc] === -Infinity) continue;
        const delay = this.response(view, arc, gate, "delay");
        // The model charges all of the wire through its resistance, and a π section only half.
        delay.fixed += view.setup.offset[arc] + (resistance * wire) / 2;
        arcs[arc] = builder.arc(far[arcFrom[arc]], delay);
      }
      if (resistance > 0)
        far[signal] = builder.wire(near[signal], wireOf(signalNet[signal], wire), resistance, wire, 0);
      builder.load(far[signal], load - wire);
    }
    for (let gate = 0; gate < this.families.length; gate++) this.addPins(builder, view, far, gate);
    return { view, near, far, arcs };
  }

  /** The present pins are in the loads already, so this only makes a part of them follow the size. */
  private addPins(builder: ProblemBuilder, { pinLoad }: View, far: Int32Array, gate: number): void {
    const { pinStart, pinSignal } = this.model.network;
    const { masterPinStart, optionMaster, choice } = this.model.choices;
    const [{ fit }, place] = [this.families[gate], this.placeOf(gate)];
    for (let pin = 0; pin < pinStart[gate + 1] - pinStart[gate]; pin++) {
      const rising = pinSignal[pinStart[gate] + pin];
      for (let edge = 0; edge < EDGES.length && rising !== NONE; edge++) {
        const perSize = fit.capacitance(
          place,
          pin,
          pinLoad[2 * (masterPinStart[optionMaster[choice[gate]]] + pin) + edge],
        );
        builder.load(far[rising + edge], -perSize * fit.points[place].size, componentOf(gate), perSize);
      }
    }
  }

  private response(view: View, arc: number, gate: number, kind: "delay" | "slew"): Terms & { fixed: number } {
    const { arcFrom, arcTo, arcSlot, firstEndpoint } = this.model.network;
    const [signal, isDelay] = [arcTo[arc], kind === "delay"];
    const [load, wire] = [view.load[signal], isDelay ? view.wireResistance[signal] : 0];
    const tangent: Tangent = {
      slew: view.slew[arcFrom[arc]],
      load,
      value: (isDelay ? view.delay[arc] : view.arcSlew[arc]) - wire * load,
      perSlew: Math.max(0, view.slopes[SLOPES * arc + (isDelay ? DELAY_BY_SLEW : SLEW_BY_SLEW)]),
      perLoad: Math.max(0, view.slopes[SLOPES * arc + (isDelay ? DELAY_BY_LOAD : SLEW_BY_LOAD)] - wire),
    };
    if (gate !== NONE && signal < firstEndpoint)
      return this.families[gate].fit.response(this.placeOf(gate), arcSlot[arc], kind, tangent);
    const { value, slew, perSlew, perLoad } = tangent;
    const resistance = signal < firstEndpoint ? perLoad : 0;
    return { fixed: value - perSlew * slew - resistance * load, perSlew, resistance };
  }

  /** How many times its present size a gate must have, for its outputs to keep their limits at their present loads. */
  private need(gate: number): number {
    const { aroundStart, aroundSignals, arcStart, arcGate, firstEndpoint } = this.model.network;
    let need = 0;
    for (const signal of aroundSignals.subarray(aroundStart[gate], aroundStart[gate + 1])) {
      for (
        let arc = arcStart[signal];
        signal < firstEndpoint && arc < arcStart[signal + 1] && arcGate[arc] === gate;
        arc++
      ) {
        for (const { load, maxLoad, maxSlew, arcSlew, slopes } of this.model.views) {
          const charging = slopes[SLOPES * arc + SLEW_BY_LOAD] * load[signal];
          need = Math.max(
            need,
            load[signal] / maxLoad[signal],
            charging / (maxSlew[signal] - arcSlew[arc] + charging) || 0,
          );
        }
      }
    }
    return need;
  }

  private wireLoad(corner: number, signal: number): number {
    const { netlist, loads } = this.model.bench.analysis.timers[corner];
    const [net, inLane] = [this.model.network.signalNet[signal], lane(LATE, (signal & 1) as Edge)];
    return Math.max(
      0,
      loads.totals[net * LANES + inLane] - sumOf(netlist.sinksOf(net), (pin) => loads.pinLoad(pin, inLane)),
    );
  }

  /** Of a gate's present cell, among those of its fit. */
  private placeOf(gate: number): number {
    return this.families[gate].options.indexOf(this.model.choices.choice[gate]);
  }
}
