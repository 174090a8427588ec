import { IntList, NONE } from "../base/columns";
import type { CellPin } from "../design/cell";
import type { NetId } from "../design/ids";
import type { Netlist } from "../design/netlist";
import { transferOf, type Transfer } from "./transfer";

/** Which nets each net's activity follows from. Unlike the timer's graph, it takes no notice of the constraints. */
export class NetGraph {
  /** By net, that of its first driver. */
  readonly transfers: (Transfer | undefined)[] = [];
  /** The nets that follow net n are `followers[firstFollower[n]]` and on, up to those of the next net. */
  readonly firstFollower: Int32Array;
  readonly followers: Int32Array;
  /** Likewise the nets on the inputs of its transfer, with NONE for one that is open. */
  readonly firstCause: Int32Array;
  readonly causes: Int32Array;
  readonly registers: NetId[] = [];
  /** The nets of the other cells that have a transfer: each after those that it follows, except around a loop. */
  readonly gates: NetId[] = [];

  constructor(private readonly netlist: Netlist) {
    const known = new Map<CellPin, Transfer | undefined>();
    const [causes, effects] = [new IntList(), new IntList()];
    this.firstCause = new Int32Array(netlist.netCount);
    for (let net = 0 as NetId; net < netlist.netCount; net++) {
      const driver = netlist.driver(net);
      const output = driver === NONE ? undefined : netlist.cellPin(driver);
      if (output && !known.has(output))
        known.set(output, transferOf(netlist.cell(netlist.pinInstance[driver]), output));
      const transfer = output && known.get(output);
      this.transfers.push(transfer);
      if (transfer?.isStored) this.registers.push(net);
      this.firstCause[net] = causes.length;
      for (const input of transfer?.inputs ?? []) {
        causes.push(this.causeOf(net, input));
        effects.push(net);
      }
    }

    const first = (this.firstFollower = new Int32Array(netlist.netCount + 1));
    const values = (this.causes = causes.values);
    this.followers = new Int32Array(causes.length);
    for (let at = 0; at < causes.length; at++) if (values[at] !== NONE) first[values[at]]++;
    for (let net = 1; net <= netlist.netCount; net++) first[net] += first[net - 1];
    for (let at = 0; at < causes.length; at++)
      if (values[at] !== NONE) this.followers[--first[values[at]]] = effects.values[at];
    this.orderGates();
  }

  /** The net that `net` follows through a pin of its driver's cell, or NONE. */
  causeOf(net: NetId, input: number): NetId {
    const { netlist } = this;
    return netlist.pinNet[netlist.pinOf(netlist.pinInstance[netlist.driver(net)], input)];
  }

  /** Searches depth first towards the inputs, without recursion, since logic can be deep. */
  private orderGates(): void {
    const { netCount } = this.netlist;
    const entered = new Int8Array(netCount);
    const inputsTaken = new Int32Array(netCount);
    const path: NetId[] = [];
    const enter = (net: NetId): void => {
      if (net === NONE || entered[net] || this.transfers[net]?.isStored !== false) return;
      entered[net] = 1;
      path.push(net);
    };
    for (let root = 0 as NetId; root < netCount; root++) {
      enter(root);
      while (path.length > 0) {
        const net = path[path.length - 1];
        const input = this.transfers[net]?.inputs.at(inputsTaken[net]++);
        if (input !== undefined) {
          enter(this.causeOf(net, input));
        } else {
          this.gates.push(net);
          path.pop();
        }
      }
    }
  }
}
