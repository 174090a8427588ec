import { ints } from "../base/columns";
import type { Limit } from "../design/constraints";
import type { NetId, PinId } from "../design/ids";
import type { Circuit } from "./circuit";
import { NetQueue } from "./net-queue";

/** Counts the pins whose slew or load is over its limit. It looks at a net only when it is asked. */
export class Limits {
  private readonly slewsOver: Int32Array;
  private readonly loadsOver: Int32Array;
  private readonly totals = { slews: 0, loads: 0 };
  readonly stale: NetQueue;

  constructor(private readonly circuit: Circuit) {
    this.slewsOver = ints(circuit.netlist.netCount);
    this.loadsOver = ints(circuit.netlist.netCount);
    this.stale = new NetQueue(circuit.graph);
  }

  get slewViolations(): number {
    this.update();
    return this.totals.slews;
  }

  get loadViolations(): number {
    this.update();
    return this.totals.loads;
  }

  maxSlew(pin: PinId): number {
    const { constraints, pins } = this.circuit;
    return this.tightest(pin, constraints.maxSlew, pins.all[pin].cellPin?.maxSlew);
  }

  maxLoad(driver: PinId): number {
    const { constraints, pins } = this.circuit;
    return this.tightest(driver, constraints.maxLoad, pins.all[driver].cellPin?.maxLoad);
  }

  minLoad(driver: PinId): number {
    const { netlist, constraints, pins } = this.circuit;
    const { design, pins: own } = constraints.minLoad;
    return Math.max(design, own.get(netlist.pinOrigin[driver]) ?? 0, pins.all[driver].cellPin?.minLoad ?? 0);
  }

  maxFanout(driver: PinId): number {
    const { constraints, pins } = this.circuit;
    return this.tightest(driver, constraints.maxFanout, pins.all[driver].cellPin?.maxFanout);
  }

  violationsOn(net: NetId): number {
    this.update();
    return this.slewsOver[net] + this.loadsOver[net];
  }

  loadViolationsOn(net: NetId): number {
    this.update();
    return this.loadsOver[net];
  }

  outdate(net: NetId): void {
    this.stale.add(net);
  }

  private update(): void {
    while (!this.stale.isEmpty) this.count(this.stale.take());
  }

  private count(net: NetId): void {
    const { netlist, delays, loads } = this.circuit;
    let slewsOver = 0;
    let loadsOver = 0;
    for (let at = netlist.netRows.start[net]; at < netlist.netRows.end(net); at++) {
      const pin = netlist.netPins[at];
      if (delays.worstSlew(pin) > this.maxSlew(pin)) slewsOver++;
      if (netlist.pinDrives[pin] && loads.worst(net) > this.maxLoad(pin)) loadsOver++;
    }
    this.totals.slews += slewsOver - this.slewsOver[net];
    this.totals.loads += loadsOver - this.loadsOver[net];
    this.slewsOver[net] = slewsOver;
    this.loadsOver[net] = loadsOver;
  }

  private tightest(pin: PinId, { design, pins }: Limit, ofCell = Infinity): number {
    const own = pins.size > 0 ? pins.get(this.circuit.netlist.pinOrigin[pin]) : undefined;
    return Math.min(design, ofCell, own ?? Infinity);
  }
}
