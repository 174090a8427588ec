import { getOrCreate } from "../base/collections";
import type { InstanceId, PinId } from "../design/ids";
import type { Bank } from "../design/journal";
import type { Netlist } from "../design/netlist";
import type { Spot } from "../design/placement";
import { bankNamer, wordsOf, type BankNamer } from "./bank-names";
import { FreeNames } from "./free-names";
import type { MergeRules } from "./merge-rules";
import { rolePins, type BankType, type Single } from "./partitions";

/** Words the change that makes a bank: which pins stand for which, and its name. */
export class BankWiring {
  private readonly names: FreeNames;
  private readonly namer: BankNamer;
  /** By bit, and then by role. */
  private readonly pinIndices = new Map<BankType, number[][]>();

  constructor(
    private readonly netlist: Netlist,
    rules: MergeRules = {},
  ) {
    this.names = new FreeNames(netlist);
    this.namer = bankNamer(rules.bankNames);
  }

  /** `bits` has the flop of each bit, or undefined for a spare one. The name is free in the netlist as it is now. */
  bank(bits: readonly (Single | undefined)[], type: BankType, spot: Spot | undefined): Bank {
    const indices = getOrCreate(this.pinIndices, type, () => type.shape.bits.map((bit) => rolePins(bit)));
    const replaces = type.cell.pins.map((): PinId[] => []);
    const members: InstanceId[] = [];
    const inverts: PinId[] = [];
    for (const [bit, flop] of bits.entries()) {
      if (!flop) continue;
      members.push(flop.instance);
      if (flop.inverted !== undefined) inverts.push(flop.inverted);
      // A scan chain reaches the later bits inside the cell.
      const inner = bit > 0 ? type.shape.chain?.input : undefined;
      for (const [role, index] of indices[bit].entries()) if (role !== inner) replaces[index].push(flop.pins[role]);
    }
    return { kind: "bank", name: this.nameFor(members), cell: type.cell, members, replaces, inverts, spot };
  }

  private nameFor(members: readonly InstanceId[]): string {
    const { netlist } = this;
    const wanted = this.namer(members.map((member) => wordsOf(netlist.localName(member))));
    return this.names.within(netlist.instanceScope[members[0]], wanted);
  }
}
