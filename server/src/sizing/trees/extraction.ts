/** Cuts the gates into trees, in which each net has at most one receiver whose cell is still open. */

import { NONE } from "../../base/columns";
import type { Model } from "../model/model";
import { driversOf, signalsOf, type Network } from "../model/network";

export interface Forest {
  /** By gate: the gate that its tree goes on to; NONE for a root. */
  readonly parents: Int32Array;
  /** By gate: 1 if it is sized alone and first, since a far more critical gate shares one of its inputs. */
  readonly isFixed: Uint8Array;
}

interface Net {
  /** NONE unless one gate drives it, and drives nothing else. */
  readonly driver: number;
  /** Gates with a path through them. At a register's data pin, paths end. */
  readonly receivers: readonly number[];
}

export class TreeExtractor {
  private readonly nets: readonly Net[];

  constructor(private readonly model: Model) {
    const { network } = model;
    this.nets = Array.from(new Set(network.netSignal), (rising) => netAt(network, rising)).filter(
      ({ receivers }) => receivers.length > 0,
    );
  }

  /** A receiver carries a tree on if its multipliers sum to `dominance` times those of any other: the paper's β. */
  extract(dominance: number): Forest {
    const { arcGate, gateCount, arcCount } = this.model.network;
    const criticality = new Float64Array(gateCount);
    for (const { price } of this.model.views)
      for (let arc = 0; arc < arcCount; arc++)
        if (arcGate[arc] !== NONE) criticality[arcGate[arc]] += Math.abs(price[arc]);

    const isFixed = new Uint8Array(gateCount);
    for (const { driver, receivers } of this.nets) {
      if (driver === NONE) continue;
      const first = receivers.reduce((best, gate) => (criticality[gate] > criticality[best] ? gate : best));
      if (receivers.some((gate) => gate !== first && dominance * criticality[gate] > criticality[first])) continue;
      for (const gate of receivers) if (gate !== first) isFixed[gate] = 1;
    }
    const parents = new Int32Array(gateCount).fill(NONE);
    for (const { driver, receivers } of this.nets) {
      const open = receivers.filter((gate) => !isFixed[gate]);
      if (driver !== NONE && !isFixed[driver] && open.length === 1 && open[0] > driver) parents[driver] = open[0];
    }
    return { parents, isFixed };
  }
}

function netAt(network: Network, rising: number): Net {
  const { fanoutStart, fanoutArcs, arcGate, arcTo, firstEndpoint } = network;
  const arcs = fanoutArcs
    .subarray(fanoutStart[rising], fanoutStart[rising + 2])
    .filter((arc) => arcTo[arc] < firstEndpoint);
  const receivers = [...new Set(arcs.map((arc) => arcGate[arc]))].filter((gate) => gate !== NONE);
  const drivers = driversOf(network, rising);
  const isSole = drivers.length === 1 && signalsOf(network, drivers[0], "outputs").length === 2;
  return { driver: isSole ? drivers[0] : NONE, receivers };
}
