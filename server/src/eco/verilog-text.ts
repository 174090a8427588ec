import { firstWhere, range } from "../base/collections";
import type { Span } from "../base/source";
import type { Module } from "../formats/verilog/module";
import { Connections } from "./verilog-connections";
import { attributesBefore, lexemes, type Lexeme } from "./verilog-lexemes";

/** So may a macro or an included file. */
const DECLARES =
  /^(input|output|inout|wire|reg|logic|tri\w*|wand|wor|uwire|supply[01]|assign|parameter|localparam|`.*)$/;

/** Finds the parts of a module's statements that the reader keeps no offsets for. All uses of the module share it. */
export class ModuleText {
  readonly connections: Connections;
  private declarations?: number[];
  private instanceNames?: ReadonlySet<string>;

  constructor(
    readonly module: Module,
    modules: ReadonlyMap<string, Module>,
  ) {
    this.connections = new Connections(module, modules);
  }

  /** Whether a net or an instance has this name. */
  has(name: string): boolean {
    return this.module.signals.has(name) || (this.instanceNames ??= new Set(this.module.instanceNames)).has(name);
  }

  /** The first instance of the statement that lists this one. */
  firstBeside(instance: number): number {
    const { values, length } = this.module.instances.masterStart;
    return firstWhere(length, (other) => values[other] >= values[instance]);
  }

  /** The instances of the statement whose first instance this is. */
  statementFrom(first: number): number[] {
    const { values, length } = this.module.instances.masterStart;
    return range(firstWhere(length, (other) => values[other] > values[first]) - first).map((at) => first + at);
  }

  /** Of the statement whose first instance this is. */
  attributesOf(first: number): Lexeme[] {
    const { start, end } = this.gapBefore(first);
    return attributesBefore(this.module.source, start, end);
  }

  /** The comma or semicolon that follows an instance. */
  markAfter(instance: number): Span {
    const { module } = this;
    const end = instance + 1 < module.instanceNames.length ? module.instancePlace(instance + 1).start : module.end;
    const after = lexemes(module.source, module.instancePlace(instance).end, end);
    return after.filter(({ text }) => text === "," || text === ";")[0];
  }

  /** Whether anything is declared after one instance and before a later one. */
  declaresBetween(earlier: number, later: number): boolean {
    const declarations = (this.declarations ??= range(this.module.instanceNames.length).filter((instance) => {
      if (instance === 0) return false;
      const { start, end } = this.gapBefore(instance);
      return start < end && lexemes(this.module.source, start, end).some(({ text }) => DECLARES.test(text));
    }));
    return declarations[firstWhere(declarations.length, (at) => declarations[at] > earlier)] <= later;
  }

  private gapBefore(instance: number): Span {
    const { instances, nameEnd } = this.module;
    const start = instance > 0 ? instances.end.values[instance - 1] : nameEnd;
    return { start, end: instances.masterStart.values[instance] };
  }
}
