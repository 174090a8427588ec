/** Patches the instantiations of one module, for one of its uses. */

import { addTo } from "../base/collections";
import { Refusal } from "../base/diagnostics";
import type { Patch, Span } from "../base/source";
import type { Cell } from "../design/cell";
import type { PinOrder } from "../design/symmetry";
import type { Module } from "../formats/verilog/module";
import { connectionText, connectionsOf, identifier } from "../formats/verilog/writer";
import { erasures, separatorLike } from "./spacing";
import type { Written } from "./verilog-connections";
import { leadIn, lexemes } from "./verilog-lexemes";
import { PortEditor } from "./verilog-ports";
import type { ModuleText } from "./verilog-text";

/** A new instance in a module's terms. */
interface Newcomer {
  readonly name: string;
  readonly cell: Cell;
}

/** Collects the changes to one use of a module, and turns them into patches. */
export class ModuleEditor {
  readonly ports: PortEditor;
  private readonly module: Module;
  /** By instance; undefined for one that goes. */
  private readonly masters = new Map<number, string | undefined>();
  /** Those inside an instance, from its name to its closing parenthesis. */
  private readonly innerPatches: Patch[] = [];
  /** By the first instance of the statement that they are declared before. */
  private readonly newWires = new Map<number, string[]>();
  private readonly newNames = new Set<string>();

  constructor(private readonly text: ModuleText) {
    this.module = text.module;
    this.ports = new PortEditor(text.module);
  }

  /** Whether a net or an instance has this name. */
  has(name: string): boolean {
    return this.text.has(name) || this.newNames.has(name);
  }

  reserve(name: string): void {
    this.newNames.add(name);
  }

  pinTexts(written: Written): (string | undefined)[] {
    return this.text.connections.pinTexts(written);
  }

  /** Without a master, the instance goes. */
  setMaster(instance: number, master: string | undefined): void {
    this.masters.set(instance, master);
  }

  /** Adds an instance at the module's end that differs from another only in its name. */
  addCopy(model: number, name: string): void {
    const { module } = this;
    const { source } = module;
    const { start, end } = module.instancePlace(model);
    const connections = source.text(lexemes(source, start, end)[0].end, end);
    const indent = separatorLike(source, module.masterPlace(model).start).replace(/^\r?\n/, "");
    const at = module.end - "endmodule".length;
    const statement = `${identifier(module.masterOf(model))} ${identifier(name)}${connections};`;
    this.innerPatches.push({ start: at, end: at, text: indent + statement + source.lineEnd });
  }

  /** Gives an instance an interchangeable cell, or its own, and with `order` exchanges its connections. */
  alter(written: Written, cell: Cell, order?: PinOrder): void {
    const { connections } = this.text;
    this.setMaster(written.index, cell.name);
    const suits = connections.suit(written, cell);
    if (suits && !order) return;
    const texts = connections.pinTexts(written);
    const textOf = (pin: number): string | undefined => texts[order ? order.indexOf(pin) : pin];
    // An open pin has no expression to exchange, and may not be written at all.
    const movesOpenPin = order?.some((taker, pin) => taker !== pin && texts[pin] === undefined);
    if (suits && !movesOpenPin) this.innerPatches.push(...connections.exchange(written, textOf));
    else this.innerPatches.push(...this.rewired(written, this.module.instanceNames[written.index], cell, textOf));
  }

  /**
   * The newcomer takes the place of its first member, which has gone, unless a net that it needs might not be declared
   * by then. If another has that place already, it is written after it, in the same way.
   */
  succeed({ name, cell }: Newcomer, members: readonly Written[], textOf: (pin: number) => string | undefined): void {
    const { module, text } = this;
    const { source } = module;
    const last = members.reduce((a, b) => (b.index > a.index ? b : a));
    const host = text.declaresBetween(members[0].index, last.index) ? last : members[0];
    const place = module.instancePlace(host.index);
    // A library need not list supply pins, and then those that are written stay.
    if (cell.supplyPins.length > 0) this.requireSupplies(cell, host);
    this.reserve(name);
    const renaming = this.renaming(lexemes(source, place.start, place.end)[0], name);
    const patches = [renaming, ...this.rewired(host, name, cell, textOf)];
    if (this.masters.get(host.index) === undefined) {
      this.setMaster(host.index, cell.name);
      this.innerPatches.push(...patches);
      return;
    }
    const first = text.firstBeside(host.index);
    const { end } = text.markAfter(first + text.statementFrom(first).length - 1);
    const attributes = text.attributesOf(first);
    const lead = separatorLike(source, (attributes.at(0) ?? module.masterPlace(first)).start) + leadIn(attributes);
    const body = source.patched(patches, place).toString("latin1");
    this.innerPatches.push({ start: end, end, text: `${lead}${identifier(cell.name).trimEnd()} ${body};` });
  }

  /** It goes before the first of its loads, by when the net that it takes from there has been declared. */
  buffer(
    buffer: Newcomer & { readonly input: number; readonly wire: string },
    loads: readonly (Written & { readonly pin: number })[],
  ): void {
    const { module, text } = this;
    const first = loads.reduce((a, b) => (b.index < a.index ? b : a));
    const [source, wire] = [text.connections.pinTexts(first)[first.pin], identifier(buffer.wire)];
    const at = text.attributesOf(first.index).at(0)?.start ?? module.masterPlace(first.index).start;
    const statements = [`wire ${wire}`, this.statement(buffer, first, (pin) => (pin === buffer.input ? source : wire))];
    const separator = separatorLike(module.source, at);
    this.innerPatches.push({
      start: at,
      end: at,
      text: statements.map((statement) => `${statement};${separator}`).join(""),
    });
    for (const load of loads)
      this.innerPatches.push(...text.connections.exchange(load, (pin) => (pin === load.pin ? wire : undefined)));
  }

  patches(): Patch[] {
    const patches = [...this.ports.patches(), ...this.innerPatches];
    const erased: Span[] = [];
    const firsts = new Set(Array.from(this.masters.keys(), (instance) => this.text.firstBeside(instance)));
    for (const first of firsts) this.patchStatement(this.text.statementFrom(first), patches, erased);
    return [...patches, ...erasures(this.module.source, erased)];
  }

  /** Without its semicolon, and on the supplies of `model`. */
  private statement({ name, cell }: Newcomer, model: Written, textOf: (pin: number) => string | undefined): string {
    this.requireSupplies(cell, model);
    const supplies = this.text.connections.supplies(model);
    const connections = [...connectionsOf(cell, textOf, () => "1'bz"), ...supplies].map(connectionText);
    return `${identifier(cell.name)} ${identifier(name)} (${connections.join(", ")})`;
  }

  private requireSupplies(cell: Cell, model: Written): void {
    if (String(cell.supplyPins.toSorted()) === String(model.cell.supplyPins.toSorted())) return;
    if (this.text.connections.supplies(model).length > 0)
      throw new Refusal(
        `${cell.name} has other supply pins than ${model.cell.name}, so they must be connected by hand`,
      );
  }

  private rewired(written: Written, name: string, cell: Cell, textOf: (pin: number) => string | undefined): Patch[] {
    if (this.module.locks.has(written.index))
      throw new Refusal(`${this.module.instanceNames[written.index]} would have to be connected anew`);
    const spareWire = (pin: number): string => {
      let wire = `${name}_${cell.pins[pin].name}_open`.replace(/[\W_]+/g, "_");
      while (this.has(wire)) wire += "_";
      this.reserve(wire);
      addTo(this.newWires, this.text.firstBeside(written.index), wire);
      return identifier(wire);
    };
    return this.text.connections.rewire(written, connectionsOf(cell, textOf, spareWire));
  }

  /** A statement may list several instances. It is cut in two wherever neighbours come to differ in their master. */
  private patchStatement(instances: readonly number[], patches: Patch[], erased: Span[]): void {
    const { module } = this;
    const { source } = module;
    const [first] = instances;
    const master = module.masterPlace(first);
    const attributes = this.text.attributesOf(first);
    const masterOf = (instance: number): string | undefined =>
      this.masters.has(instance) ? this.masters.get(instance) : module.masterOf(instance);
    if (instances.every((instance) => masterOf(instance) === undefined)) {
      erased.push(...attributes, { start: master.start, end: this.text.markAfter(first + instances.length - 1).end });
      return;
    }
    const opening = attributes.at(0)?.start ?? master.start;
    const declarations = this.newWires
      .get(first)
      ?.map((wire) => `wire ${identifier(wire)};${separatorLike(source, opening)}`);
    if (declarations) patches.push({ start: opening, end: opening, text: declarations.join("") });

    let previous: string | undefined;
    for (const instance of instances) {
      const [name, place] = [masterOf(instance), module.instancePlace(instance)];
      if (name === undefined) {
        erased.push(place, this.text.markAfter(previous === undefined ? instance : instance - 1));
      } else if (previous === undefined) {
        if (name !== module.masterOf(instance)) patches.push(this.renaming(master, name));
      } else if (name !== previous) {
        const parameters = lexemes(source, master.end, module.instancePlace(first).start);
        const text = `${leadIn(attributes)}${identifier(name).trimEnd()} ${leadIn(parameters)}`;
        patches.push(
          { ...this.text.markAfter(instance - 1), text: ";" },
          { start: place.start, end: place.start, text },
        );
      }
      previous = name ?? previous;
    }
  }

  private renaming({ start, end }: Span, name: string): Patch {
    const isBlankNext = /\s/.test(this.module.source.text(end, end + 1));
    return { start, end, text: isBlankNext ? identifier(name).trimEnd() : identifier(name) };
  }
}
