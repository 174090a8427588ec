import { NONE } from "../../base/columns";
import { pinNamed } from "../../design/cell";
import type { InstanceId, PinId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";

/** What a result says of itself, by the names of the input's pins. The verifier believes none of it. */
export interface Claims {
  /**
   * For a pin that does not simply stay, those that take its place: several for a shared pin of a bank that was split,
   * and none for one that is no longer needed.
   */
  readonly heirs: ReadonlyMap<string, readonly string[]>;
  /** The outputs whose nets now carry the inverse. */
  readonly inverted: ReadonlySet<string>;
}

/** For the name of a pin of the input, the names of the pins that are claimed to take its place in the result. */
export type Successors = (name: string) => readonly string[];

const NO_PINS: readonly PinId[] = [];

/** The claims in terms of both netlists' ids. Names are looked up here once, since they are long and many. */
export class Succession {
  /** By an instance of the input: that of the same name in the result, or NONE. */
  readonly namesakes: Int32Array;
  readonly inverted: readonly PinId[];
  /** By a pin of the input: its one heir, or NONE. */
  private readonly only: Int32Array;
  private readonly several = new Map<PinId, readonly PinId[]>();

  constructor(
    readonly before: Netlist,
    readonly after: Netlist,
    private readonly claims: Claims,
  ) {
    const only = (this.only = new Int32Array(before.pinCount).fill(NONE));
    this.namesakes = new Int32Array(before.instanceCount).fill(NONE);
    for (const { pin, name } of before.ports) only[pin] = after.portsByName.get(name)?.pin ?? NONE;
    for (const instance of before.instances()) {
      const namesake = after.instancesByName.get(before.instanceNames[instance]);
      if (namesake === undefined) continue;
      this.namesakes[instance] = namesake;
      const cell = after.cell(namesake);
      for (const { index, name } of before.cell(instance).pins) {
        const pin = cell.pins.at(index)?.name === name ? index : pinNamed(cell, name)?.index;
        if (pin !== undefined) only[before.pinOf(instance, index)] = after.pinOf(namesake, pin);
      }
    }
    for (const [name, claimed] of claims.heirs) {
      const [pin, heirs] = [
        findPin(before, name),
        claimed.map((heir) => findPin(after, heir)).filter((heir) => heir !== undefined),
      ];
      if (pin === undefined) continue;
      only[pin] = heirs.length === 1 ? heirs[0] : NONE;
      if (heirs.length > 1) this.several.set(pin, heirs);
    }
    this.inverted = [...claims.inverted].flatMap((name) => findPin(before, name) ?? []);
  }

  readonly namesAfter: Successors = (name) => this.claims.heirs.get(name) ?? [name];

  /** Those of the claimed that exist. */
  heirsOf(pin: PinId): readonly PinId[] {
    return this.only[pin] === NONE ? (this.several.get(pin) ?? NO_PINS) : [this.only[pin] as PinId];
  }

  /** The instances of the result that have pins of one of the input. */
  ownersOf(instance: InstanceId): InstanceId[] {
    const owners: InstanceId[] = [];
    for (const pin of this.before.pinsOf(instance)) {
      for (const heir of this.heirsOf(pin))
        if (!owners.includes(this.after.pinInstance[heir])) owners.push(this.after.pinInstance[heir]);
    }
    return owners;
  }

  /** Whether an instance has the name and the cell that it had, and each pin in its own place. */
  isAsItWas(instance: InstanceId): boolean {
    const { before, after } = this;
    const [cell, namesake] = [before.cell(instance), this.namesakes[instance] as InstanceId];
    if (namesake === NONE || after.cell(namesake).name !== cell.name) return false;
    return cell.pins.every(({ index }) => this.only[before.pinOf(instance, index)] === after.pinOf(namesake, index));
  }
}

/** The ports, and the pins of every instance that has not been removed. */
export function livePins({ pinCount, pinInstance, removed }: Netlist): PinId[] {
  const pins: PinId[] = [];
  for (let pin = 0 as PinId; pin < pinCount; pin++)
    if (pinInstance[pin] === NONE || !removed[pinInstance[pin]]) pins.push(pin);
  return pins;
}

export function findPin(netlist: Netlist, name: string): PinId | undefined {
  const divider = name.lastIndexOf("/");
  const instance = divider < 0 ? undefined : netlist.instancesByName.get(name.slice(0, divider));
  const pin = instance === undefined ? undefined : pinNamed(netlist.cell(instance), name.slice(divider + 1));
  return instance !== undefined && pin ? netlist.pinOf(instance, pin.index) : netlist.portsByName.get(name)?.pin;
}
