/** Promise 1: the same functions, wired the same way. */

import { getOrCreate } from "../../base/collections";
import { NONE } from "../../base/columns";
import { shownBy } from "../../design/bank-bits";
import { hasBlackBoxes } from "../../design/black-boxes";
import type { Design } from "../../design/design";
import type { InstanceId, NetId, PinId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";
import { pairingsShown, standsFor, type Casting } from "./functions";
import { livePins, type Succession } from "./successors";

export function* logicFaults(input: Design, succession: Succession): Generator<string> {
  const comparison = new Comparison(input, succession);
  yield* comparison.wiringFaults();
  yield* comparison.functionFaults();
}

/** Of a net that has not been met yet. */
const UNSEEN = -2;

class Comparison {
  private readonly before: Netlist;
  private readonly after: Netlist;
  private readonly oldPins: readonly PinId[];
  /** By a pin of the result: whether it stands for one of the input. */
  private readonly isClaimed: Int8Array;
  private readonly invertedNets: ReadonlySet<NetId>;
  private readonly mayHideSinks: boolean;

  constructor(
    private readonly input: Design,
    private readonly succession: Succession,
  ) {
    [this.before, this.after] = [succession.before, succession.after];
    this.oldPins = livePins(this.before);
    this.mayHideSinks = hasBlackBoxes(input);
    this.isClaimed = new Int8Array(this.after.pinCount);
    for (const pin of this.oldPins) for (const heir of succession.heirsOf(pin)) this.isClaimed[heir] = 1;
    this.invertedNets = new Set(succession.inverted.map((pin) => this.before.pinNet[pin]));
  }

  /** Nets must correspond one to one, and every pin of the result must stand for one of the input, or be spare. */
  *wiringFaults(): Generator<string> {
    const { before, after } = this;
    const [forward, backward] = [before, after].map(({ netCount }) => new Int32Array(netCount).fill(UNSEEN));
    const correspond = (net: NetId, newNet: NetId): boolean => {
      if (net === NONE || newNet === NONE) return net === newNet;
      if (forward[net] === UNSEEN) forward[net] = newNet;
      if (forward[net] === newNet && backward[newNet] === UNSEEN) backward[newNet] = net;
      return forward[net] === newNet && backward[newNet] === net && before.netTie[net] === after.netTie[newNet];
    };
    for (const pin of this.oldPins) {
      const [net, heirs] = [before.pinNet[pin], this.succession.heirsOf(pin)];
      if (heirs.length === 0 && !this.mayGo(pin)) yield `${before.pinName(pin)} is gone`;
      if (heirs.length > 1 && before.pinDrives[pin]) yield `${before.pinName(pin)} has become several drivers`;
      if (this.isInverted(pin) && (before.isPort(pin) || this.mayHideSinks)) yield `${before.pinName(pin)} is inverted`;
      for (const heir of heirs) {
        if (!correspond(net, after.pinNet[heir])) yield `${before.pinName(pin)} is on another net`;
        if (before.pinDrives[pin] !== after.pinDrives[heir]) yield `${before.pinName(pin)} has another direction`;
      }
    }
    for (const pin of livePins(after))
      if (!this.isClaimed[pin] && !this.isSpare(pin)) yield `${after.pinName(pin)} is new`;
  }

  *functionFaults(): Generator<string> {
    const { before, after } = this;
    const verdicts = new Map<string, boolean>();
    for (const instance of before.instances().filter((each) => !this.input.protections.fillers.has(each))) {
      const [name, cell] = [before.instanceNames[instance], before.cell(instance)];
      const isInverted = this.invertedNets.size > 0 && before.pinsOf(instance).some((pin) => this.isInverted(pin));
      if (this.succession.isAsItWas(instance) && !isInverted) continue;
      const owners = this.succession.ownersOf(instance);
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

  /** Of an input, this says only that it is worth comparing the functions, which show whether anything still needs it. */
  private mayGo(pin: PinId): boolean {
    const { before } = this;
    const [net, instance] = [before.pinNet[pin], before.pinInstance[pin]];
    if (before.isPort(pin)) return false;
    if (before.pinDrives[pin]) {
      if (this.mayHideSinks && before.netNames[net] !== "") return false;
      return before.sinksOf(net).every((sink) => this.succession.heirsOf(sink).length === 0);
    }
    if (net === NONE || before.driverCount[net] === 0) return before.cell(instance).storage.length > 1;
    return this.succession.ownersOf(instance).some((heir) => this.linkIn(heir, pin) !== undefined);
  }

  /** A bank's spare output is on a net of its own, and a spare input is tied, or waits for its tie in a DEF. */
  private isSpare(pin: PinId): boolean {
    const { before, after } = this;
    const [net, instance] = [after.pinNet[pin], after.pinInstance[pin]];
    if (after.isPort(pin) || net === NONE || after.cell(instance).storage.length === 0) return false;
    if (after.pinsOf(instance).every((each) => !this.isClaimed[each])) return false;
    if (after.netTie[net] !== NONE) return !after.pinDrives[pin];
    const isAlone = after.netRows.length[net] === 1 && !before.netsByName.has(after.netNames[net]);
    return isAlone && (after.pinDrives[pin] === 1 || !after.netsByName.has("1'b0"));
  }

  private casting(instance: InstanceId, heir: InstanceId): Casting {
    const { before, after } = this;
    const gone = before
      .pinsOf(instance)
      .filter((pin) => !before.pinDrives[pin] && this.succession.heirsOf(pin).length === 0);
    const tied = after.pinsOf(heir).filter((pin) => !this.isClaimed[pin] && after.netTie[after.pinNet[pin]] >= 0);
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
        this.succession
          .heirsOf(pin)
          .filter((each) => after.pinInstance[each] === heir)
          .map((each) => after.pinIndex(each)),
      ),
      inverted: pins.map((pin) => Number(this.isInverted(pin))),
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

  private isInverted(pin: PinId): boolean {
    return this.invertedNets.size > 0 && this.invertedNets.has(this.before.pinNet[pin]);
  }
}
