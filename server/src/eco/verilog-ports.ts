/** The ports and wires that lead a flop's nets to a bank in another module. */

import { getOrCreate } from "../base/collections";
import type { Patch } from "../base/source";
import type { Module } from "../formats/verilog/module";
import { separatorLike } from "./spacing";
import { lexemes, type Lexeme } from "./verilog-lexemes";

/** Collects the additions to one use of a module. Names are as Verilog spells them. */
export class PortEditor {
  private readonly ports: { readonly name: string; readonly direction: string }[] = [];
  private readonly wires: string[] = [];
  private readonly assignments: string[] = [];
  /** By the instance of a module that has new ports. */
  private readonly plugs = new Map<number, { readonly child: Module; readonly names: string[] }>();

  constructor(private readonly module: Module) {}

  addPort(name: string, direction: "input" | "output"): void {
    this.ports.push({ name, direction });
  }

  addWire(name: string): void {
    this.wires.push(name);
  }

  /** Puts a child's newest port on the wire of the same name. */
  connect(instance: number, child: Module, name: string): void {
    getOrCreate(this.plugs, instance, () => ({ child, names: [] })).names.push(name);
  }

  /** A net that was never declared must be assigned to before it is read. */
  join(wire: string, expression: string, wireDrives: boolean): void {
    if (wireDrives) this.assignments.unshift(`assign ${expression} = ${wire};`);
    else this.assignments.push(`assign ${wire} = ${expression};`);
  }

  patches(): Patch[] {
    const { module, ports, wires, assignments, plugs } = this;
    if (ports.length + wires.length === 0) return [];
    const { source } = module;
    const separator = separatorLike(source, module.anchors.values[0]);
    const header = lexemes(source, module.nameEnd, module.anchors.values[0]);
    const semicolon = header.findIndex(({ text }) => text === ";");
    const isAnsi = header.slice(0, semicolon).some(({ text }) => /^(input|output|inout)$/.test(text));
    const declared = ports.map(({ name, direction }) => `${direction} ${name}`);
    const declarations = [...(isAnsi ? [] : declared), ...wires.map((wire) => `wire ${wire}`)];
    const indent = separator.replace(/^\r?\n/, "");
    return [
      this.extendHeader(header.slice(0, semicolon), isAnsi ? declared : ports.map(({ name }) => name)),
      insertion(header[semicolon].end, declarations.map((text) => `${separator}${text};`).join("")),
      insertion(module.end - "endmodule".length, assignments.map((text) => indent + text + source.lineEnd).join("")),
      ...Array.from(plugs, ([instance, { child, names }]) => this.plugIn(instance, child, names)),
    ].filter(({ text }) => text !== "");
  }

  private extendHeader(header: readonly Lexeme[], entries: readonly string[]): Patch {
    const hasList = this.module.ports.some(({ parts }) => parts.length > 0) || header.at(-2)?.text === "(";
    if (hasList) return appended(header, entries);
    return insertion(header.at(-1)?.end ?? this.module.nameEnd, entries.length > 0 ? ` (${entries.join(", ")})` : "");
  }

  private plugIn(instance: number, child: Module, names: readonly string[]): Patch {
    const { module } = this;
    const { start, end } = module.instancePlace(instance);
    const [words, connections] = [lexemes(module.source, start, end), module.connectionsOf(instance)];
    const isPositional = words.at(-2)?.text !== "(" && module.portOf(connections[0]) === undefined;
    if (!isPositional)
      return appended(
        words,
        names.map((name) => `.${name}(${name})`),
      );
    const open = new Array<string>(Math.max(0, child.ports.length - connections.length)).fill("");
    return appended(words, [...open, ...names]);
  }
}

function insertion(at: number, text: string): Patch {
  return { start: at, end: at, text };
}

/** Adds to the list whose closing parenthesis is the last of the words. */
function appended(words: readonly Lexeme[], entries: readonly string[]): Patch {
  const [last, close] = words.slice(-2);
  const text = entries.map((entry, index) => (index === 0 && last.text === "(" ? entry : `, ${entry}`)).join("");
  // An escaped name needs the blank after it, and a directive the rest of its line.
  return insertion(/^[\\`]/.test(last.text) ? close.start : last.end, text);
}
