/** Carries changes to the flat netlist back into the hierarchy of modules that it was read from. */

import { addTo, getOrCreate, groupBy, range } from "../base/collections";
import { NONE } from "../base/columns";
import { Refusal } from "../base/diagnostics";
import { inOrder, readable, type Patch, type SourceFile } from "../base/source";
import type { InstanceId, PinId } from "../design/ids";
import { statementOf, type LinkedVerilog } from "../formats/verilog/link";
import type { Module } from "../formats/verilog/module";
import { identifier, tieText } from "../formats/verilog/writer";
import type { Refill } from "../physical/fillers";
import type { FileEdit } from "./edit";
import { outputName, type AddedBuffer, type Heir, type NetEffect, type Original, type Swapped } from "./net-effect";
import type { Written } from "./verilog-connections";
import { attributesBefore, leadIn } from "./verilog-lexemes";
import { ModuleEditor } from "./verilog-module";
import { ModuleText } from "./verilog-text";

export function verilogEdits(verilog: LinkedVerilog, effect: NetEffect): FileEdit[] {
  return new HierarchyEditor(verilog).edits(effect);
}

class HierarchyEditor {
  private readonly texts = new Map<Module, ModuleText>();
  /** By scope. */
  private readonly editors = new Map<number, ModuleEditor>();
  private readonly patches = new Map<SourceFile, Patch[]>();
  private readonly copyNames = new Set<string>();

  constructor(private readonly verilog: LinkedVerilog) {}

  edits({ resized, swapped, removed, added, buffers, fillers }: NetEffect): FileEdit[] {
    const { netlist, scopes } = this.verilog;
    const altered = new Map<InstanceId, Original | Swapped>(
      [...resized, ...swapped].map((each) => [each.instance, each]),
    );
    for (const [instance, original] of altered) {
      const order = "order" in original ? original.order : undefined;
      this.editorOf(instance).alter(this.written(original), netlist.cell(instance), order);
    }
    for (const old of removed) this.editorOf(old.instance).setMaster(this.written(old).index, undefined);
    for (const heir of added) this.succeed(heir);
    for (const buffer of buffers) this.buffer(buffer);
    this.refill(fillers);
    // A copy changes the parent module too. In order of their deepest use, modules come before their parents.
    const depthOf = (scope: number): number => netlist.scopes[scope].path.length;
    const deepestFirst = range(scopes.length).sort((a, b) => depthOf(b) - depthOf(a));
    for (const [module, uses] of groupBy(deepestFirst, (scope) => scopes[scope].module)) this.settle(module, uses);
    return Array.from(this.patches, ([source, patches]) => ({ source, patches: inOrder(patches) }));
  }

  private succeed({ instance, members, replaces }: Heir): void {
    const { netlist } = this.verilog;
    const [name, cell, scope] = [netlist.localName(instance), netlist.cell(instance), netlist.instanceScope[instance]];
    const scopeOf = (pin: PinId): number => netlist.instanceScope[netlist.pinInstance[pin]];
    const neighbours = members.filter((member) => netlist.instanceScope[member.instance] === scope);
    if (neighbours.length === 0) throw new Refusal(`${readable(name)} is in a module that none of its bits came from`);
    const textsOf = new Map(
      members.map((old) => [old.instance, this.editorOf(old.instance).pinTexts(this.written(old))]),
    );
    const texts = cell.pins.map(({ index, name: pinName, drives }) => {
      const old = replaces[index].find((pin) => scopeOf(pin) === scope) ?? replaces[index].at(0);
      if (old === undefined) return tieText(netlist, netlist.pinOf(instance, index));
      const text = textsOf.get(netlist.pinInstance[old])?.[netlist.pinIndex(old)];
      if (text === undefined || scopeOf(old) === scope) return text;
      const level = netlist.pinNet[old] === NONE ? NONE : netlist.netTie[netlist.pinNet[old]];
      if (level !== NONE) return `1'b${level}`;
      const wanted = `${name}_${pinName}`;
      const wire = drives ? this.carry(wanted, scope, scopeOf(old)) : this.carry(wanted, scopeOf(old), scope);
      this.editorFor(scopeOf(old)).ports.join(wire, text, drives);
      return wire;
    });
    const hosts = neighbours.map((member) => this.written(member));
    this.editorFor(scope).succeed({ name, cell }, hosts, (pin) => texts[pin]);
  }

  /** Leads a new wire from one scope to another, through new ports. It has one name all the way, which is returned. */
  private carry(wanted: string, from: number, to: number): string {
    const { scopes } = this.verilog;
    const ancestry = (scope: number): number[] => (scope === NONE ? [] : [scope, ...ancestry(scopes[scope].parent)]);
    const [outward, inward] = [ancestry(from), ancestry(to)];
    const [left, entered] = [
      outward.filter((each) => !inward.includes(each)),
      inward.filter((each) => !outward.includes(each)),
    ];
    const common = outward[left.length];
    const editors = [...left, common, ...entered].map((scope) => this.editorFor(scope));
    let name = wanted.replace(/[\W_]+/g, "_").replace(/^(?=\d)/, "_");
    while (editors.some((editor) => editor.has(name))) name += "_";
    for (const editor of editors) editor.reserve(name);
    const wire = identifier(name);
    this.editorFor(common).ports.addWire(wire);
    for (const scope of [...left, ...entered]) {
      const { parent, statement, module } = scopes[scope];
      this.editorFor(scope).ports.addPort(wire, left.includes(scope) ? "output" : "input");
      this.editorFor(parent).ports.connect(statement, module, wire);
    }
    return wire;
  }

  private buffer({ instance, input, sinks }: AddedBuffer): void {
    const { netlist } = this.verilog;
    const name = netlist.localName(instance);
    const loads = sinks.map((sink) => {
      const owner = netlist.pinInstance[sink];
      return { ...this.written({ instance: owner, cell: netlist.cell(owner) }), pin: netlist.pinIndex(sink) };
    });
    this.editorOf(instance).buffer({ name, cell: netlist.cell(instance), input, wire: outputName(name) }, loads);
  }

  /** Some tools write fillers into the netlist, and others only into the DEF. */
  private refill({ removed, added }: Refill): void {
    const statement = (filler: InstanceId): number => statementOf(this.verilog, filler);
    for (const filler of removed.filter((each) => statement(each) !== NONE))
      this.editorOf(filler).setMaster(statement(filler), undefined);
    for (const { model, name } of added.filter((each) => statement(each.model) !== NONE))
      this.editorOf(model).addCopy(statement(model), name);
  }

  /** Uses that are patched alike share a text. The original serves those that are unchanged, or else the first. */
  private settle(module: Module, uses: readonly number[]): void {
    const patchesOf = new Map(uses.map((scope) => [scope, inOrder(this.editors.get(scope)?.patches() ?? [])]));
    const keyOf = (scope: number): string => (uses.length > 1 ? JSON.stringify(patchesOf.get(scope)) : "");
    const variants = Array.from(groupBy(uses, keyOf).values(), (alike) => ({
      alike,
      patches: patchesOf.get(alike[0]) ?? [],
    }));
    const kept = variants.find(({ patches }) => patches.length === 0) ?? variants[0];
    for (const patch of kept.patches) addTo(this.patches, module.source, patch);
    for (const { alike, patches } of variants.filter((variant) => variant !== kept)) {
      const name = this.copyName(module);
      addTo(this.patches, module.source, this.copy(module, name, patches));
      for (const scope of alike) {
        const { parent, statement } = this.verilog.scopes[scope];
        this.editorFor(parent).setMaster(statement, name);
      }
    }
  }

  private copyName({ name }: Module): string {
    const { modules, netlist } = this.verilog;
    for (let serial = 1; ; serial++) {
      const copy = `${name}_${serial}`;
      if (modules.has(copy) || this.copyNames.has(copy) || netlist.library.cell(copy)) continue;
      this.copyNames.add(copy);
      return copy;
    }
  }

  /** Inserts a patched copy after the module, and after any comment that closes its last line. */
  private copy(module: Module, name: string, patches: readonly Patch[]): Patch {
    const { source, nameStart, nameEnd } = module;
    const earlier = [...this.verilog.modules.values()].filter(
      (other) => other.source === source && other.end <= module.start,
    );
    const previousEnd = earlier.reduce((latest, { end }) => Math.max(latest, end), source.contentStart);
    const attributes = leadIn(attributesBefore(source, previousEnd, module.start));
    const body = source.patched([{ start: nameStart, end: nameEnd, text: identifier(name) }, ...patches], module);
    const restOfLine = source.text(module.end, source.lineStart(source.position(module.end).line + 1));
    const at = module.end + (/^[ \t]*\/\/[^\r\n]*/.exec(restOfLine)?.[0].length ?? 0);
    return { start: at, end: at, text: source.lineEnd.repeat(2) + attributes + body.toString("latin1") };
  }

  private written({ instance, cell }: Pick<Original, "instance" | "cell">): Written {
    return { index: this.verilog.statements.values[instance], cell };
  }

  private editorOf(instance: InstanceId): ModuleEditor {
    return this.editorFor(this.verilog.netlist.instanceScope[instance]);
  }

  private editorFor(scope: number): ModuleEditor {
    const { module } = this.verilog.scopes[scope];
    const text = getOrCreate(this.texts, module, () => new ModuleText(module, this.verilog.modules));
    return getOrCreate(this.editors, scope, () => new ModuleEditor(text));
  }
}
