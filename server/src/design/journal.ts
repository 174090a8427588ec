import { NONE } from "../base/columns";
import type { Cell } from "./cell";
import type { Design } from "./design";
import type { InstanceId, NetId, PinId } from "./ids";
import { PLACED, UNPLACED, type Placement, type Spot } from "./placement";
import { restLevel } from "./bank-bits";
import type { PinOrder } from "./symmetry";

/** Swaps an instance's cell for an interchangeable one, or along with `Bank.inverts` for one of the opposite sense. */
export interface Resize {
  readonly kind: "resize";
  readonly instance: InstanceId;
  readonly cell: Cell;
}

export interface Move {
  readonly kind: "move";
  readonly instance: InstanceId;
  readonly spot: Spot;
  /** Set on one that only makes room for the next change of another kind. */
  readonly isPush?: boolean;
}

/** Exchanges the nets of a gate's inputs, in a way that keeps its function. */
export interface Swap {
  readonly kind: "swap";
  readonly instance: InstanceId;
  readonly order: PinOrder;
}

/** Has a register's ideal clock come this much later than the constraints say, in every corner. */
export interface Skew {
  readonly kind: "skew";
  readonly instance: InstanceId;
  readonly delayPs: number;
}

/** Replaces flops or banks by a new instance, in the module of the first. */
export interface Bank {
  readonly kind: "bank";
  readonly name: string;
  readonly cell: Cell;
  /** A bank that gives its bits to several new ones is a member of each, and goes with the first. */
  readonly members: readonly InstanceId[];
  /**
   * For each pin of the cell, the members' pins that it replaces: several if it is shared, none if it is spare. A spare
   * input is tied off. A scan input that a chain inside the cell makes needless is in none of the lists.
   */
  readonly replaces: readonly (readonly PinId[])[];
  /** The members' outputs that are replaced by one of the opposite sense. Their loads must be exchanged to match. */
  readonly inverts?: readonly PinId[];
  readonly spot: Spot | undefined;
}

/** Takes one bit out of a bank, as a flop of its own. The bank goes with the first, so all its used bits must follow. */
export interface Unbank {
  readonly kind: "unbank";
  readonly name: string;
  readonly cell: Cell;
  readonly bank: InstanceId;
  readonly isFirst: boolean;
  /** For each pin of the cell, the bank's pin that it takes over, or NONE. */
  readonly replaces: readonly PinId[];
  readonly spot: Spot | undefined;
}

/** Adds an instance. `nets` is by pin, and each output needs one. */
export interface Insert {
  readonly kind: "insert";
  readonly name: string;
  readonly cell: Cell;
  readonly scope: number;
  readonly nets: readonly NetId[];
  readonly spot: Spot | undefined;
}

export interface Remove {
  readonly kind: "remove";
  readonly instance: InstanceId;
}

export interface Rewire {
  readonly kind: "rewire";
  readonly instance: InstanceId;
  readonly nets: readonly NetId[];
}

/** A change to an instance that stays. */
type Alteration = Resize | Move | Swap | Skew | Rewire;
/** These alter which pins feed which. Timers follow only some, so they are applied by `Analysis.rewire`. */
export type Rewiring = Insert | Remove | Rewire;
export type Change = Alteration | Bank | Unbank | Rewiring;

/** Called after an instance was altered, added or removed. One that is rewired is removed, and then added again. */
export type Follower = (instance: InstanceId, isRewiring: boolean) => void;

export interface Entry {
  readonly change: Change;
  /** The instance that it changed or made. */
  readonly instance: InstanceId;
  /** Undefined unless the instance stays. */
  readonly inverse: Alteration | undefined;
  /** The instances that gave way to a new one. */
  readonly left: readonly InstanceId[];
}

/** The only way in which a loaded design changes. Timer, wires and legaliser follow it, and ECOs are derived from it. */
export class Journal {
  readonly entries: Entry[] = [];
  private readonly followers: Follower[] = [];

  constructor(readonly design: Design) {}

  follow(follower: Follower): void {
    this.followers.push(follower);
  }

  /** The present state, as something to roll back to. */
  mark(): number {
    return this.entries.length;
  }

  /** Returns the instance that the change concerns: if it makes one, the new one. */
  apply(change: Change): InstanceId {
    let instance: InstanceId;
    let inverse: Alteration | undefined;
    let left: readonly InstanceId[] = [];
    if (change.kind === "bank") {
      const oldPins = change.replaces.map((pins) => pins.at(0) ?? NONE);
      left = change.members.filter((member) => !this.design.netlist.removed[member]);
      this.invertNets(change);
      instance = this.succeed(change, change.members[0], left, oldPins);
    } else if (change.kind === "unbank") {
      left = change.isFirst ? [change.bank] : [];
      instance = this.succeed(change, change.bank, left, change.replaces);
    } else if (change.kind === "insert") instance = this.insert(change);
    else if (change.kind === "remove") this.setRemoved((instance = change.instance), true, true);
    else [instance, inverse] = [change.instance, this.alter(change)];
    this.entries.push({ change, instance, inverse, left });
    return instance;
  }

  rollBack(mark: number): void {
    for (const { change, instance, inverse, left } of this.entries.splice(mark).reverse()) {
      if (change.kind === "bank") this.invertNets(change);
      if (inverse) this.alter(inverse);
      else if (change.kind === "bank" || change.kind === "unbank") this.restore(instance, left);
      else this.setRemoved(instance, change.kind === "insert", true);
      if (change.kind === "insert") this.design.netlist.dropLastInstance();
    }
  }

  /** Lets an action change the design, and takes all of that back however it ends. */
  tryOut<Result>(action: () => Result): Result {
    const mark = this.mark();
    try {
      return action();
    } finally {
      this.rollBack(mark);
    }
  }

  /** Takes the present state for the one that was read, as it is once the files have the changes too. */
  forget(): void {
    this.entries.length = 0;
  }

  /** The changes that lead from a mark to the present, to be applied again after a rollback. */
  changesSince(mark: number): Change[] {
    return this.entries.slice(mark).map(({ change }) => change);
  }

  private alter(change: Alteration): Alteration {
    const { netlist } = this.design;
    const { instance } = change;
    if (change.kind === "rewire") return this.rewire(change);
    let inverse: Alteration;
    if (change.kind === "resize") {
      inverse = { kind: "resize", instance, cell: netlist.cell(instance) };
      netlist.cellId[instance] = change.cell.id;
    } else if (change.kind === "swap") {
      inverse = { kind: "swap", instance, order: change.order.map((_, index) => change.order.indexOf(index)) };
      netlist.exchangeNets(instance, change.order);
    } else if (change.kind === "skew") {
      inverse = { kind: "skew", instance, delayPs: netlist.clockDelays.get(instance) ?? 0 };
      if (change.delayPs === 0) netlist.clockDelays.delete(instance);
      else netlist.clockDelays.set(instance, change.delayPs);
    } else {
      inverse = { kind: "move", instance, spot: this.placement.spot(instance) };
      this.placement.put(instance, change.spot);
    }
    this.announce(instance, false);
    return inverse;
  }

  private rewire({ instance, nets }: Rewire): Rewire {
    const { netlist } = this.design;
    const inverse = { kind: "rewire", instance, nets: netlist.netsOf(instance) } as const;
    this.setRemoved(instance, true, true);
    netlist.pinNet.set(nets, netlist.firstPin[instance]);
    this.setRemoved(instance, false, true);
    return inverse;
  }

  private insert({ name, cell, scope, nets, spot }: Insert): InstanceId {
    const { netlist } = this.design;
    const instance = netlist.addInstance(name, cell, scope);
    netlist.pinNet.set(nets, netlist.firstPin[instance]);
    this.place(instance, spot);
    this.setRemoved(instance, false, true);
    return instance;
  }

  /** Adds an instance like `model`, whose pins take over from others, in the place of those that leave. */
  private succeed(
    { name, cell, spot }: Bank | Unbank,
    model: InstanceId,
    leaving: readonly InstanceId[],
    oldPins: readonly PinId[],
  ): InstanceId {
    const { netlist } = this.design;
    for (const instance of leaving) this.setRemoved(instance, true);
    const heir = netlist.addInstance(name, cell, netlist.instanceScope[model]);
    netlist.supplyGroup[heir] = netlist.supplyGroup[model];
    for (const [index, old] of oldPins.entries()) {
      const pin = netlist.pinOf(heir, index);
      if (old === NONE || netlist.tiedOff.has(old)) {
        if (!netlist.pinDrives[pin]) netlist.tiedOff.set(pin, restLevel(cell, index));
      } else {
        netlist.pinNet[pin] = netlist.pinNet[old];
        netlist.pinOrigin[pin] = netlist.pinOrigin[old];
      }
    }
    this.place(heir, spot, model);
    this.setRemoved(heir, false);
    return heir;
  }

  private restore(heir: InstanceId, left: readonly InstanceId[]): void {
    this.setRemoved(heir, true);
    this.design.netlist.dropLastInstance();
    for (const instance of left) this.setRemoved(instance, false);
  }

  private invertNets({ inverts = [] }: Bank): void {
    const { invertedNets, pinNet } = this.design.netlist;
    for (const pin of inverts) if (!invertedNets.delete(pinNet[pin])) invertedNets.add(pinNet[pin]);
  }

  /** A new instance is in the group and the region of its model. */
  private place(instance: InstanceId, spot: Spot | undefined, model: InstanceId = NONE): void {
    this.design.placement?.bindLike(instance, model);
    this.design.placement?.put(instance, spot ?? { x: 0, y: 0, orientation: 0 }, spot ? PLACED : UNPLACED);
  }

  private setRemoved(instance: InstanceId, removed: boolean, isRewiring = false): void {
    this.design.netlist.setRemoved(instance, removed);
    this.announce(instance, isRewiring);
  }

  private announce(instance: InstanceId, isRewiring: boolean): void {
    for (const follower of this.followers) follower(instance, isRewiring);
  }

  private get placement(): Placement {
    if (!this.design.placement) throw new Error("This change needs a placed design");
    return this.design.placement;
  }
}
