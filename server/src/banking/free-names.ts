import type { Netlist } from "../design/netlist";

/** Names for new instances. */
export class FreeNames {
  /** Module instances, and the cells that there were at first: write-back must not take a new one for one of those. */
  private readonly reserved: ReadonlySet<string>;

  constructor(private readonly netlist: Netlist) {
    this.reserved = new Set([...netlist.scopes.map(({ path }) => path.join("/")), ...netlist.instanceNames]);
  }

  /** A full name that no instance, net or bus has now. */
  within(scope: number, wanted: string): string {
    const stem = this.netlist.scopes[scope].prefix + wanted;
    let name = stem;
    for (let copy = 2; this.isTaken(name); copy++) name = `${stem}_v${copy}`;
    return name;
  }

  private isTaken(name: string): boolean {
    const { instancesByName, netsByName } = this.netlist;
    return this.reserved.has(name) || instancesByName.has(name) || netsByName.has(name) || netsByName.has(`${name}[0]`);
  }
}
