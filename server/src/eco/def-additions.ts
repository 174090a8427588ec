/** Lists the pins of new buffers, and the spare inputs of banks, on a DEF's nets. */

import { range } from "../base/collections";
import { NONE } from "../base/columns";
import type { Patch, Span } from "../base/source";
import { pinNamed } from "../design/cell";
import type { InstanceId, PinId } from "../design/ids";
import type { Netlist } from "../design/netlist";
import type { LinkedDef } from "../formats/def/link";
import { outputName, type AddedBuffer, type Tie } from "./net-effect";
import { separatorLike } from "./spacing";

/** Enough to reach the first net from the count. */
const LEAD_BYTES = 4096;

export class NetAdditions {
  readonly erased: Span[] = [];
  private readonly replacements: Patch[] = [];
  private readonly newNets: string[] = [];

  constructor(
    private readonly def: LinkedDef,
    private readonly netlist: Netlist,
    private readonly spelled: (name: string, model?: string) => string,
  ) {}

  /** With the new nets, and their count. */
  patches(): Patch[] {
    const { source, netCount } = this.def.file;
    // A DEF without a section of nets is only a placement.
    if (this.newNets.length === 0 || netCount.end === 0) return this.replacements;
    const at = source.indexOf(";", netCount.end) + 1;
    const separator = separatorLike(source, at + source.text(at, at + LEAD_BYTES).search(/\S/));
    return [
      ...this.replacements,
      { ...netCount, text: String(Number(source.text(netCount.start, netCount.end)) + this.newNets.length) },
      { start: at, end: at, text: this.newNets.map((entry) => separator + entry).join("") },
    ];
  }

  tie({ pin, net }: Tie, spelling: string): void {
    this.addNet(this.spelled(net, spelling), [this.terminal(spelling, this.netlist.cellPin(pin)?.name ?? "")]);
  }

  /** Its input takes the place of its first sink, and its supplies are those of that sink's instance. Only one may be added. */
  buffer({ instance, input, output, sinks }: AddedBuffer, spelling: string): void {
    const { def, netlist } = this;
    const { file } = def;
    const { pins } = netlist.cell(instance);
    const owners = new Map(sinks.map((sink) => [def.components[netlist.pinInstance[sink]], netlist.pinInstance[sink]]));
    const terminals = this.terminalsOf([...owners.values()]).map((terminal) => {
      const owner = owners.get(file.terminals.component.values[terminal]) ?? NONE;
      return { terminal, owner, pin: this.signalAt(terminal, owner) };
    });
    const moved = terminals.filter(({ pin }) => pin !== undefined && sinks.includes(pin));
    if (moved.length === 0) return;
    for (const [index, { terminal }] of moved.entries())
      this.replace(terminal, index === 0 ? [this.terminal(spelling, pins[input].name)] : []);
    for (const { terminal } of terminals.filter(({ owner, pin }) => owner === moved[0].owner && pin === undefined))
      this.replace(terminal, [this.textOf(terminal), this.terminal(spelling, file.terminalPin(terminal))]);

    const name = this.spelled(outputName(netlist.instanceNames[instance]));
    const listed = [this.terminal(spelling, pins[output].name), ...moved.map(({ terminal }) => this.textOf(terminal))];
    this.addNet(name, listed);
  }

  private addNet(spelling: string, terminals: readonly string[]): void {
    this.newNets.push(`- ${spelling} ${terminals.join(" ")} ;`);
  }

  private terminalsOf(instances: readonly InstanceId[]): number[] {
    const { values, length } = this.def.file.terminals.component;
    const components = new Set(instances.map((instance) => this.def.components[instance]));
    return range(length).filter((terminal) => components.has(values[terminal]));
  }

  /** Undefined for a supply. */
  private signalAt(terminal: number, owner: InstanceId): PinId | undefined {
    const pin = pinNamed(this.netlist.cell(owner), this.def.file.terminalPin(terminal));
    return pin && this.netlist.pinOf(owner, pin.index);
  }

  private terminal(component: string, pin: string): string {
    return `( ${component} ${this.def.file.spelling.fromStandard(pin)} )`;
  }

  private textOf(terminal: number): string {
    const { source, start, end } = this.def.file.terminalPlace(terminal);
    return source.text(start, end);
  }

  private replace(terminal: number, texts: readonly string[]): void {
    const { source, start, end } = this.def.file.terminalPlace(terminal);
    if (texts.length === 0) this.erased.push({ start, end });
    else this.replacements.push({ start, end, text: texts.join(separatorLike(source, start)) });
  }
}
