/** Makes changes by name, writes them back, and describes designs so that they can be compared. */

import { resolve } from "node:path";
import { obstacleToSplitting } from "../../server/src/banking/splittable";
import { groupBy, range } from "../../server/src/base/collections";
import { NONE } from "../../server/src/base/columns";
import type { Random } from "../../server/src/base/random";
import { flopBits, pinNamed, type Cell, type CellPin } from "../../server/src/design/cell";
import type { InstanceId, PinId } from "../../server/src/design/ids";
import { Journal } from "../../server/src/design/journal";
import { isPhysical } from "../../server/src/design/library";
import type { RcTrees } from "../../server/src/design/parasitics";
import type { Spot } from "../../server/src/design/placement";
import { symmetriesOf } from "../../server/src/design/symmetry";
import { editsOf, netEffect, projectFiles } from "../../server/src/eco/write-back";
import { Files } from "../../server/src/formats/project/files";
import { loadProject, type Loading, type Project } from "../../server/src/formats/project/loader";
import { Wires } from "../../server/src/physical/wires";

const ORIGIN: Spot = { x: 0, y: 0, orientation: 0 };

/** What a pin is to its flop, whichever bit it serves: `D` for `D`, `D3` and `D[3]`. */
const roleOf = ({ name, member }: CellPin) => member?.group ?? name;

export class Changes {
  readonly journal: Journal;
  readonly wires: Wires[];
  readonly netlist;

  constructor(readonly project: Project) {
    this.netlist = project.design.netlist;
    this.journal = new Journal(project.design);
    this.wires = project.design.corners.map((corner) => new Wires(this.journal, corner));
  }

  instance(name: string): InstanceId {
    const instance = this.netlist.instancesByName.get(name);
    if (instance === undefined) throw new Error(`There is no instance ${name}`);
    return instance;
  }

  resize(name: string, cell: string): this {
    this.journal.apply({ kind: "resize", instance: this.instance(name), cell: this.netlist.library.cell(cell)! });
    return this;
  }

  move(name: string, x: number, y: number, orientation = 0): this {
    this.journal.apply({ kind: "move", instance: this.instance(name), spot: { x, y, orientation } });
    return this;
  }

  /** `takers` names, for each pin that gives up its net, the pin that gets it. */
  swap(name: string, takers: Record<string, string>): this {
    const instance = this.instance(name);
    const cell = this.netlist.cell(instance);
    const order = cell.pins.map((pin) => pinNamed(cell, takers[pin.name] ?? pin.name)!.index);
    this.journal.apply({ kind: "swap", instance, order });
    return this;
  }

  /** The members' bits fill the bank's in the order of their declaration. */
  bank(name: string, cellName: string, memberNames: readonly string[], spot = ORIGIN): this {
    const { netlist } = this;
    const cell = netlist.library.cell(cellName)!;
    const members = memberNames.map((member) => this.instance(member));
    const bitOf = (pin: PinId) => netlist.cellPin(pin)!.member?.bit ?? 0;
    const pins = members.flatMap((member) => netlist.pinsOf(member).sort((a, b) => bitOf(a) - bitOf(b)));
    const byRole = groupBy(pins, (pin) => roleOf(netlist.cellPin(pin)!));
    const replaces = cell.pins.map((pin) => {
      const candidates = byRole.get(roleOf(pin)) ?? [];
      return pin.member ? candidates.slice(pin.member.bit, pin.member.bit + 1) : candidates;
    });
    this.journal.apply({ kind: "bank", name, cell, members, replaces, spot });
    return this;
  }

  edits() {
    return editsOf(this.project, this.journal, this.wires);
  }

  /** The new text of the edited file whose path ends so. Undefined if it does not change. */
  edited(ending: string): string | undefined {
    const edit = this.edits().find(({ source }) => source.path.endsWith(ending));
    return edit?.source.patched(edit.patches).toString();
  }

  files(): Map<string, Buffer> {
    return projectFiles(this.project, this.edits(), this.wires, netEffect(this.journal).fillers);
  }

  /** Loads the result as if it had been written to a folder. `others` holds input files that exist only in memory. */
  reload(others: ReadonlyMap<string, Buffer> = new Map()): Loading {
    const written = Array.from(this.files(), ([name, bytes]) => [resolve("/result", name), bytes] as const);
    return loadProject(resolve("/result/slackline.json"), new Files(new Map([...others, ...written])));
  }

  /** Resizes, swaps, moves and banks with no regard to timing or overlap. */
  scramble(random: Random, count: number, { moves = true } = {}): this {
    const { netlist } = this;
    const { placement, protections, corners } = this.project.design;
    const constrainedPins = corners.flatMap(({ constraints }) => [...constraints.treatments().keys()]);
    const constrained = new Set(constrainedPins.map((pin) => netlist.pinInstance[pin]));
    const pick = <Item>(items: readonly Item[]) => items[Math.floor(random.next() * items.length)];
    const bankCells = netlist.library
      .cellsWhere((cell) => flopBits(cell) > 1)
      .filter((cell) => protections.mayUse(cell));
    for (const step of range(count)) {
      const free = netlist.instances().filter((id) => !protections.frozen.has(id) && !protections.fillers.has(id));
      const flops = free.filter((id) => flopBits(netlist.cell(id)) > 0 && !protections.keptSingle.has(id));
      const instance = pick(random.next() < 0.6 && flops.length > 0 ? flops : free);
      const name = netlist.instanceNames[instance];
      const kind = pick(["resize", "move", "bank"]);
      const orders = constrained.has(instance) ? [] : symmetriesOf(netlist.cell(instance));
      if (orders.length > 0 && random.next() < 0.5) this.journal.apply({ kind: "swap", instance, order: pick(orders) });
      if (kind === "resize" || !placement) {
        const cells = netlist.library.equivalents(netlist.cell(instance)).filter((cell) => protections.mayUse(cell));
        if (cells.length > 0) this.resize(name, pick(cells).name);
      } else if (kind === "move") {
        const { x, y, orientation } = pick(placement.floorplan.rows);
        if (moves) this.move(name, x, y, orientation);
      } else if (flops.includes(instance)) {
        const suitable = bankCells.filter((cell) => roles(cell) === roles(netlist.cell(instance)));
        const mates = random.shuffled(
          flops.filter((id) => id !== instance && this.sharing(id) === this.sharing(instance)),
        );
        if (suitable.length > 0) this.fill(pick(suitable), [instance, ...mates], `bank[${step}]`);
      }
    }
    return this;
  }

  /** Splits banks, and merges flops whatever their modules. Bits that are tied off are taken to be idle. */
  regroup(random: Random, count: number): this {
    const { netlist } = this;
    const { protections, placement } = this.project.design;
    const cells = netlist.library.cellsWhere((cell) => flopBits(cell) > 0).filter((cell) => protections.mayUse(cell));
    for (const step of range(count)) {
      const [first, ...others] = random.shuffled(netlist.instances().filter((id) => flopBits(netlist.cell(id)) > 0));
      const alike = random.shuffled(cells.filter((cell) => roles(cell) === roles(netlist.cell(first))));
      const kind = (id: InstanceId) => this.sharing(id).replace(/^\d+/, "");
      if (flopBits(netlist.cell(first)) === 1) {
        const mates = others.filter((id) => flopBits(netlist.cell(id)) === 1 && kind(id) === kind(first));
        this.fill(
          alike.find((cell) => flopBits(cell) > 1)!,
          [first, ...mates],
          `wide${step}`,
        );
      } else if (!obstacleToSplitting(this.project.design, first)) {
        const cell = alike.find((each) => flopBits(each) === 1)!;
        const pinFor = (role: string, bit: number) =>
          netlist.pinsOf(first).find((pin) => [role, role + bit].includes(netlist.cellPin(pin)!.name))!;
        const used = range(flopBits(netlist.cell(first))).filter(
          (bit) => netlist.netTie[netlist.pinNet[pinFor("D", bit)]] === NONE,
        );
        for (const bit of used) {
          const [name, replaces] = [
            `${netlist.instanceNames[first]}_${bit}`,
            cell.pins.map((pin) => pinFor(pin.name, bit)),
          ];
          const spot = placement!.spot(first);
          this.journal.apply({ kind: "unbank", name, cell, bank: first, isFirst: bit === used[0], replaces, spot });
        }
      }
    }
    return this;
  }

  private fill(cell: Cell, candidates: readonly InstanceId[], localName: string): void {
    const { netlist } = this;
    let room = flopBits(cell);
    const members = candidates.slice(0, 4).filter((id) => (room -= flopBits(netlist.cell(id))) >= 0);
    if (members.length < 2) return;
    const name = netlist.scopes[netlist.instanceScope[members[0]]].prefix + localName;
    const names = members.map((id) => netlist.instanceNames[id]);
    this.bank(name, cell.name, names, this.project.design.placement!.spot(members[0]));
  }

  /** Equal for flops that can share a bank. */
  private sharing(flop: InstanceId): string {
    const { netlist } = this;
    const cell = netlist.cell(flop);
    const shared = cell.pins.filter((pin) => !pin.drives && !["D", "SI"].includes(roleOf(pin)));
    const nets = shared.map(({ index }) => netlist.pinNet[netlist.pinOf(flop, index)]);
    return [netlist.instanceScope[flop], roles(cell), cell.storage[0].clock?.rows, ...nets].join(" ");
  }
}

const roles = (cell: Cell) => [...new Set(cell.pins.map(roleOf))].sort().join();

/** Every instance, net and wire, in terms that do not depend on the order of reading. */
function describeDesign({ design }: Project, wires: readonly RcTrees[]) {
  const { netlist, placement } = design;
  // No journal holds what becomes of fillers.
  const logic = netlist.instances().filter((id) => !design.protections.fillers.has(id));
  const instances = logic.map((id) => {
    const where = placement ? Object.values(placement.spot(id)).join(" ") : "";
    return `${netlist.instanceNames[id]} ${netlist.cell(id).name} ${isPhysical(netlist.cell(id)) ? "" : where}`;
  });
  const nets = netlist.nets().flatMap((net) => {
    const pins = netlist.pinsOn(net).map((pin) => netlist.pinName(pin));
    if (netlist.netTie[net] !== NONE) return pins.map((pin) => `${pin} is ${netlist.netTie[net]}`);
    if (pins.length < 2) return [];
    const parasitics = wires.map((trees) => {
      const { resistances, pins: nodes } = trees.network(net);
      const resistance = resistances.reduce((sum, value) => sum + value, 0);
      const reached = nodes.filter((pin) => pin !== NONE).length;
      return `${reached} pins ${trees.totalCapacitance(net).toPrecision(5)} fF ${resistance.toPrecision(5)} kΩ`;
    });
    return `${pins.sort().join(" ")} ${parasitics.join(" ")}`;
  });
  const spares = [...netlist.tiedOff].flatMap(([pin, level]) =>
    netlist.removed[netlist.pinInstance[pin]] ? [] : `${netlist.pinName(pin)} is ${level}`,
  );
  return { instances: instances.sort(), nets: [...nets, ...spares].sort() };
}

export const describeChanged = ({ project, wires }: Changes) =>
  describeDesign(
    project,
    wires.map((each) => each.current()),
  );

/** With the wires of its SPEF alone, so that a net left out of that shows. */
export const describeRead = (project: Project) =>
  describeDesign(
    project,
    project.design.corners.map(({ extracted }) => extracted),
  );
