/** Promise 1: the same functions, wired the same way. */

import { getOrCreate } from "../../base/collections";
import { NONE } from "../../base/columns";
import { shownBy } from "../../design/bank-bits";
import { hasBlackBoxes } from "../../design/black-boxes";
import type { Design } from "../../design/design";
import type { InstanceId, NetId, PinId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";
import { pairingsShown, standsFor, type Casting } from "./functions";
import { pinsByName, type Successors } from "./successors";

/** `inverted` names the outputs whose nets are claimed to carry the inverse now. */
export function* logicFaults(
  input: Design,
  { netlist: after }: Design,
  successorsOf: Successors,
  inverted: ReadonlySet<string> = new Set(),
): Generator<string> {
  const comparison = new Comparison(input, after, successorsOf, inverted);
  yield* comparison.wiringFaults();
  yield* comparison.functionFaults();
}

class Comparison {
  private readonly before: Netlist;
  /** By each pin of the input. */
  private readonly heirs = new Map<PinId, PinId[]>();
  /** The pins of the result that stand for none of the input. */
  private readonly unclaimed: Set<PinId>;
  private readonly invertedNets = new Set<NetId>();
  private readonly mayHideSinks: boolean;

  constructor(
    private readonly input: Design,
    private readonly after: Netlist,
    successorsOf: Successors,
    inverted: ReadonlySet<string>,
  ) {
    this.before = input.netlist;
    this.mayHideSinks = hasBlackBoxes(input);
    const pinsAfter = pinsByName(after);
    this.unclaimed = new Set(pinsAfter.values());
    for (const [name, pin] of pinsByName(this.before)) {
      const heirs = successorsOf(name).flatMap((heir) => pinsAfter.get(heir) ?? []);
      this.heirs.set(pin, heirs);
      for (const heir of heirs) this.unclaimed.delete(heir);
      if (inverted.has(name)) this.invertedNets.add(this.before.pinNet[pin]);
    }
  }

  /** Nets must correspond one to one, and every pin of the result must stand for one of the input, or be spare. */
  *wiringFaults(): Generator<string> {
    const { before, after } = this;
    const [forward, backward] = [new Map<NetId, NetId>([[NONE, NONE]]), new Map<NetId, NetId>([[NONE, NONE]])];
    for (const [pin, heirs] of this.heirs) {
      const net = before.pinNet[pin];
      if (heirs.length === 0 && !this.mayGo(pin)) yield `${before.pinName(pin)} is gone`;
      if (heirs.length > 1 && before.pinDrives[pin]) yield `${before.pinName(pin)} has become several drivers`;
      if (this.invertedNets.has(net) && (before.isPort(pin) || this.mayHideSinks))
        yield `${before.pinName(pin)} is inverted`;
      for (const heir of heirs) {
        const newNet = after.pinNet[heir];
        const corresponds =
          getOrCreate(forward, net, () => newNet) === newNet && getOrCreate(backward, newNet, () => net) === net;
        if (!corresponds || before.netTie[net] !== after.netTie[newNet])
          yield `${before.pinName(pin)} is on another net`;
        if (before.pinDrives[pin] !== after.pinDrives[heir]) yield `${before.pinName(pin)} has another direction`;
      }
    }
    for (const pin of this.unclaimed) if (!this.isSpare(pin)) yield `${after.pinName(pin)} is new`;
  }

  *functionFaults(): Generator<string> {
    const { before, after } = this;
    const verdicts = new Map<string, boolean>();
    for (const instance of before.instances().filter((each) => !this.input.protections.fillers.has(each))) {
      const [name, cell] = [before.instanceNames[instance], before.cell(instance)];
      if (this.isAsItWas(instance)) continue;
      const owners = this.ownersOf(instance);
      if (owners.length === 0 || owners.length > Math.max(1, cell.storage.length)) {
        yield `${name} has no counterpart`;
        continue;
      }
      for (const heir of owners) {
        const [casting, heirCell] = [this.casting(instance, heir), after.cell(heir)];
        const key = `${cell.name} ${heirCell.name} ${JSON.stringify(casting)}`;
        if (!getOrCreate(verdicts, key, () => standsFor(heirCell, cell, casting))) yield `${name} has another function`;
      }
    }
  }

  /** The usual case, which needs no truth tables. */
  private isAsItWas(instance: InstanceId): boolean {
    const { before, after } = this;
    const [cell, heir] = [before.cell(instance), after.instancesByName.get(before.instanceNames[instance])];
    if (heir === undefined || after.cell(heir).name !== cell.name) return false;
    return cell.pins.every(({ index }) => {
      const pin = before.pinOf(instance, index);
      const heirs = this.heirsOf(pin);
      return heirs.length === 1 && heirs[0] === after.pinOf(heir, index) && !this.invertedNets.has(before.pinNet[pin]);
    });
  }

  /** Of an input, this says only that it is worth comparing the functions, which show whether anything still needs it. */
  private mayGo(pin: PinId): boolean {
    const { before } = this;
    const [net, instance] = [before.pinNet[pin], before.pinInstance[pin]];
    if (before.isPort(pin)) return false;
    if (before.pinDrives[pin]) {
      if (this.mayHideSinks && before.netNames[net] !== "") return false;
      return before.sinksOf(net).every((sink) => this.heirsOf(sink).length === 0);
    }
    if (net === NONE || before.driverCount[net] === 0) return before.cell(instance).storage.length > 1;
    return this.ownersOf(instance).some((heir) => this.linkIn(heir, pin) !== undefined);
  }

  /** A bank's spare output is on a net of its own, and a spare input is tied, or waits for its tie in a DEF. */
  private isSpare(pin: PinId): boolean {
    const { before, after } = this;
    const [net, instance] = [after.pinNet[pin], after.pinInstance[pin]];
    if (after.isPort(pin) || net === NONE || after.cell(instance).storage.length === 0) return false;
    if (after.pinsOf(instance).every((each) => this.unclaimed.has(each))) return false;
    if (after.netTie[net] !== NONE) return !after.pinDrives[pin];
    const isAlone = after.netRows.length[net] === 1 && !before.netsByName.has(after.netNames[net]);
    return isAlone && (after.pinDrives[pin] === 1 || !after.netsByName.has("1'b0"));
  }

  private casting(instance: InstanceId, heir: InstanceId): Casting {
    const { before, after } = this;
    const gone = before.pinsOf(instance).filter((pin) => !before.pinDrives[pin] && this.heirsOf(pin).length === 0);
    const tied = after.pinsOf(heir).filter((pin) => this.unclaimed.has(pin) && after.netTie[after.pinNet[pin]] >= 0);
    return {
      ...this.pinsCast(instance, heir),
      ties: tied.map((pin) => [after.pinIndex(pin), after.netTie[after.pinNet[pin]]]),
      links: gone.flatMap((pin) => this.linkIn(heir, pin) ?? []),
    };
  }

  private pinsCast(instance: InstanceId, heir: InstanceId): Pick<Casting, "pins" | "inverted"> {
    const { before, after } = this;
    const pins = before.pinsOf(instance);
    return {
      pins: pins.map((pin) =>
        this.heirsOf(pin).flatMap((each) => (after.pinInstance[each] === heir ? after.pinIndex(each) : [])),
      ),
      inverted: pins.map((pin) => Number(this.invertedNets.has(before.pinNet[pin]))),
    };
  }

  /** The heir's bit that has the value of an input's net, because it holds the flop that alone drove that net. */
  private linkIn(heir: InstanceId, pin: PinId): Casting["links"][number] | undefined {
    const { before, after } = this;
    const net = before.pinNet[pin];
    if (net === NONE || before.driverCount[net] !== 1 || before.isPort(before.driver(net))) return undefined;
    const [source, output] = [before.pinInstance[before.driver(net)], before.pinIndex(before.driver(net))];
    const cell = before.cell(source);
    const shown = cell.pins[output].floatsWhen ? undefined : shownBy(cell, output);
    const pairing = pairingsShown(after.cell(heir), cell, this.pinsCast(source, heir)).find(
      ({ bit }) => bit === shown?.bit,
    );
    return shown && pairing && { pin: before.pinIndex(pin), bit: pairing.other, flip: shown.inverse ^ pairing.flip };
  }

  private ownersOf(instance: InstanceId): InstanceId[] {
    const heirs = this.before.pinsOf(instance).flatMap((pin) => this.heirsOf(pin));
    return [...new Set(heirs.map((pin) => this.after.pinInstance[pin]))];
  }

  private heirsOf(pin: PinId): readonly PinId[] {
    return this.heirs.get(pin) ?? [];
  }
}
