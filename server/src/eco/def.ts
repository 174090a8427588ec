/** Patches a DEF's components, the terminals and routes of its nets, and its lists of components. */

import { addTo, groupBy } from "../base/collections";
import { NONE } from "../base/columns";
import { inOrder, type Patch, type Span } from "../base/source";
import { pinNamed } from "../design/cell";
import type { InstanceId } from "../design/ids";
import type { Netlist } from "../design/netlist";
import { ORIENTATIONS, UNPLACED, type Spot } from "../design/placement";
import type { DefFile } from "../formats/def/file";
import type { LinkedDef } from "../formats/def/link";
import type { Refill } from "../physical/fillers";
import { NetAdditions } from "./def-additions";
import { ListEditor } from "./def-lists";
import type { FileEdit } from "./edit";
import type { NetEffect, Original } from "./net-effect";
import { brokenRoutes } from "./routes";
import { erasures, separatorLike } from "./spacing";

export function defEdit(def: LinkedDef, netlist: Netlist, effect: NetEffect): FileEdit {
  return new DefEditor(def, netlist).edit(effect);
}

/** Tools disagree on what a DEF name must escape, so a new name follows the spelling of one that is there. */
function spelledLike(name: string, model: string): string {
  if (/^\w*$/.test(name) && !/\\\w/.test(model)) return name;
  const modelCharacters = model.match(/\\?[^]/g) ?? [];
  const spell = (character: string): string =>
    modelCharacters.findLast((spelling) => spelling.endsWith(character)) ?? character.replace(/[[\]\\*#;"]/, "\\$&");
  const characters = Array.from(name);
  let shared = 0;
  while (shared < characters.length && modelCharacters.at(shared)?.endsWith(characters[shared])) shared++;
  return [...modelCharacters.slice(0, shared), ...characters.slice(shared).map(spell)].join("");
}

function spotText({ x, y, orientation }: Spot): string {
  return `( ${x} ${y} ) ${ORIENTATIONS[orientation]}`;
}

class DefEditor {
  private readonly file: DefFile;
  private readonly patches: Patch[] = [];
  private readonly erased: Span[] = [];
  /** By component: those that are not where, or what, they were. */
  private readonly originals = new Map<number, Original>();
  /** Of the new instances. */
  private readonly spellings = new Map<InstanceId, string>();
  private count: number;

  constructor(
    private readonly def: LinkedDef,
    private readonly netlist: Netlist,
  ) {
    this.file = def.file;
    this.count = def.file.componentNames.length;
  }

  edit(effect: NetEffect): FileEdit {
    const { resized, moved, swapped, removed, ties, buffers, fillers } = effect;
    const { source, componentCount, componentNames } = this.file;
    const { components } = this.def;
    for (const original of [...resized, ...moved, ...swapped, ...removed]) {
      this.originals.set(components[original.instance], original);
    }
    // A cell that was changed in the netlist alone is brought into line too, as part of any result.
    for (const instance of this.originals.size > 0 ? this.netlist.instances() : []) {
      const component = instance < components.length ? components[instance] : NONE;
      const isOutdated = component !== NONE && this.file.masterOf(component) !== this.netlist.cell(instance).name;
      if (isOutdated) this.patches.push(this.newMaster(component, instance));
    }
    for (const { instance } of moved) {
      if (components[instance] !== NONE) this.patches.push(this.newSpot(components[instance], instance));
      else this.addComponent(instance);
    }
    this.succeed(effect);
    const nets = new NetAdditions(this.def, this.netlist, (name, model) => this.spelled(name, model));
    for (const tie of ties) nets.tie(tie, this.spellings.get(this.netlist.pinInstance[tie.pin]) ?? "");
    for (const buffer of buffers) nets.buffer(buffer, this.addComponent(buffer.instance));
    this.refill(fillers);
    if (this.count !== componentNames.length) this.replace(componentCount, String(this.count));
    this.patchNets(effect);
    for (const net of brokenRoutes(this.def, this.netlist, effect))
      for (const span of this.file.routes.get(net) ?? []) this.erased.push(span);
    const lists = new ListEditor(this.def, this.netlist, effect, this.spellings);
    const erased = erasures(source, [...this.erased, ...nets.erased, ...lists.erased]);
    return { source, patches: inOrder([...this.patches, ...nets.patches(), ...lists.patches, ...erased]) };
  }

  private replace({ start, end }: Span, text: string): void {
    this.patches.push({ start, end, text });
  }

  private newMaster(component: number, instance: InstanceId): Patch {
    const { start, end } = this.file.masterPlace(component);
    return { start, end, text: this.netlist.cell(instance).name };
  }

  private newSpot(component: number, instance: InstanceId): Patch {
    const { source, components } = this.file;
    if (components.status.values[component] !== UNPLACED) {
      const [start, end] = [components.spotStart.values[component], components.spotEnd.values[component]];
      return { start, end, text: this.spotText(instance) };
    }
    const [from, to] = [this.file.masterPlace(component).end, components.end.values[component]];
    const { 0: unplaced = "", index = 0 } = /\s*\+\s+UNPLACED\b|(?=[ \t]*;$)/.exec(source.text(from, to)) ?? {};
    return { start: from + index, end: from + index + unplaced.length, text: ` + PLACED ${this.spotText(instance)}` };
  }

  private isPlaced(instance: InstanceId): boolean {
    return this.def.placement.status[instance] !== UNPLACED;
  }

  private spotText(instance: InstanceId): string {
    return spotText(this.def.placement.spot(instance));
  }

  private spelled(name: string, model = ""): string {
    const { spelling } = this.file;
    return spelling.fromStandard(spelledLike(name, spelling.toStandard(model)));
  }

  private addEntry(entry: string): void {
    const { source, componentCount, componentNames } = this.file;
    const at = source.indexOf(";", componentCount.end) + 1;
    const separator =
      componentNames.length > 0 ? separatorLike(source, this.file.componentPlace(0).start) : source.lineEnd;
    this.replace({ start: at, end: at }, separator + entry);
    this.count++;
  }

  /** A new filler is written as its model is, and is on the nets that list the model. */
  private refill({ removed, added }: Refill): void {
    const { file, def } = this;
    const { components, terminals, source } = file;
    const gone = new Set(removed.map((filler) => def.components[filler]));
    const copies = groupBy(added, ({ model }) => def.components[model]);
    for (const component of gone) this.erased.push(file.componentPlace(component));
    this.count -= gone.size;
    for (const [model, fillers] of copies) {
      const { start, end } = file.componentPlace(model);
      const lead = source.text(start, components.nameStart.values[model]);
      const middle = source.text(file.masterPlace(model).start, components.spotStart.values[model]);
      const rest = source.text(components.spotEnd.values[model], end);
      for (const { name, spot } of fillers) this.addEntry(`${lead}${name} ${middle}${spotText(spot)}${rest}`);
    }
    for (let terminal = 0; terminal < terminals.net.length; terminal++) {
      const [component, place] = [terminals.component.values[terminal], file.terminalPlace(terminal)];
      if (!gone.has(component) && !copies.has(component)) continue;
      const others = copies.get(component)?.map(({ name }) => `( ${name} ${file.terminalPin(terminal)} )`) ?? [];
      const texts = gone.has(component) ? others : [source.text(place.start, place.end), ...others];
      if (texts.length === 0) this.erased.push(place);
      else this.replace(place, texts.join(separatorLike(source, place.start)));
    }
  }

  /** For an instance that the DEF lacks. Returns its spelling. */
  private addComponent(instance: InstanceId): string {
    const spelling = this.spelled(this.netlist.instanceNames[instance]);
    const where = this.isPlaced(instance) ? `PLACED ${this.spotText(instance)}` : "UNPLACED";
    this.addEntry(`- ${spelling} ${this.netlist.cell(instance).name} + ${where} ;`);
    return spelling;
  }

  /** A new instance takes over the entry of a member, with any properties that it has, or a copy if that is taken. */
  private succeed({ added, removed }: NetEffect): void {
    const { file, def } = this;
    const unclaimed = new Set(removed.map(({ instance }) => def.components[instance]).filter((each) => each !== NONE));
    for (const { instance, members } of added) {
      const suits = (component: number): boolean =>
        component !== NONE && (this.isPlaced(instance) || file.components.status.values[component] === UNPLACED);
      const entries = members.map((member) => def.components[member.instance]).filter(suits);
      const component = entries.find((each) => unclaimed.has(each)) ?? entries.at(0);
      if (component === undefined) {
        this.spellings.set(instance, this.addComponent(instance));
        continue;
      }
      const [start, model] = [file.components.nameStart.values[component], file.componentSpelling(component)];
      const text = this.spelled(this.netlist.instanceNames[instance], model);
      this.spellings.set(instance, text);
      const patches = [{ start, end: start + model.length, text }, this.newMaster(component, instance)];
      if (this.isPlaced(instance)) patches.push(this.newSpot(component, instance));
      if (unclaimed.delete(component)) this.patches.push(...patches);
      else this.addEntry(file.source.patched(patches, file.componentPlace(component)).toString("latin1"));
    }
    for (const component of unclaimed) this.erased.push(file.componentPlace(component));
    this.count -= unclaimed.size;
  }

  /**
   * Of the terminals that become one pin of a bank, such as clock and supply pins, a net keeps the first. One that
   * several take over is listed for each.
   */
  private patchNets({ swapped, added, heirPins }: NetEffect): void {
    const { file, netlist } = this;
    const { terminals, spelling } = file;
    const orders = new Map(swapped.map(({ instance, order }) => [instance, order]));
    const heirsOf = new Map<InstanceId, InstanceId[]>();
    for (const { instance, members } of added) for (const old of members) addTo(heirsOf, old.instance, instance);
    const written = new Set<string>();
    for (let terminal = 0; terminal < terminals.net.length; terminal++) {
      const original = this.originals.get(terminals.component.values[terminal]);
      if (!original) continue;
      const [net, oldName] = [terminals.net.values[terminal], file.terminalPin(terminal)];
      const { instance, cell } = original;
      const [signal, heirs] = [pinNamed(cell, oldName), heirsOf.get(instance)];
      if (!heirs) {
        const taker = signal && netlist.cell(instance).pins[orders.get(instance)?.[signal.index] ?? signal.index];
        if (taker && taker.name !== oldName) this.renamePin(terminal, spelling.fromStandard(taker.name));
        continue;
      }
      const texts = (
        signal
          ? (heirPins.get(netlist.pinOf(instance, signal.index)) ?? []).map((pin) =>
              this.terminalText(netlist.pinInstance[pin], netlist.cellPin(pin)?.name ?? ""),
            )
          : heirs.map((heir) => this.terminalText(heir, oldName))
      ).filter((text) => !written.has(`${net} ${text}`));
      for (const text of texts) written.add(`${net} ${text}`);
      const place = file.terminalPlace(terminal);
      if (texts.length === 0) this.erased.push(place);
      else this.replace(place, texts.join(separatorLike(file.source, place.start)));
    }
  }

  private terminalText(heir: InstanceId, pin: string): string {
    return `( ${this.spellings.get(heir) ?? ""} ${this.file.spelling.fromStandard(pin)} )`;
  }

  private renamePin(terminal: number, name: string): void {
    const place = this.file.terminalPlace(terminal);
    this.replace(
      place,
      place.source.text(place.start, place.end).replace(/^(\(\s+\S+\s+)\S+/, (_, lead: string) => lead + name),
    );
  }
}
