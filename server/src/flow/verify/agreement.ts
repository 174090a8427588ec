/** Promise 5: the DEF and the SPEF agree with the netlist, wherever the input's did. */

import { addTo, groupBy } from "../../base/collections";
import { NONE } from "../../base/columns";
import { Diagnostics } from "../../base/diagnostics";
import { isPhysical } from "../../design/library";
import type { Netlist } from "../../design/netlist";
import type { LinkedDef } from "../../formats/def/link";
import { readDef } from "../../formats/def/reader";
import type { Project } from "../../formats/project/loader";
import type { FlatSpef } from "../../formats/spef/reader";
import { WordScanner } from "../../formats/words";
import { pinsByName, type Successors } from "./successors";

interface Disagreement {
  /** The name of a pin or an instance. */
  readonly subject: string;
  readonly complaint: string;
}

/** The names of the pins that a file puts on one net. */
type Listing = readonly string[];

/** `diagnostics` are those of reading `after`. */
export function* agreementFaults(
  before: Project,
  after: Project,
  diagnostics: Diagnostics,
  successorsOf: Successors,
): Generator<string> {
  function* newIn(disagreementsOf: (project: Project) => Iterable<Disagreement>): Generator<string> {
    const found = [...disagreementsOf(after)];
    if (found.length === 0) return;
    const inherited = new Set(
      [...disagreementsOf(before)].flatMap(({ subject, complaint }) =>
        successorsOf(subject).map((heir) => `${heir} ${complaint}`),
      ),
    );
    yield* found.map(({ subject, complaint }) => `${subject} ${complaint}`).filter((each) => !inherited.has(each));
  }

  yield* newIn(({ def, design }) => (def ? defDisagreements(def, design.netlist) : []));
  const dangling = danglingTerminals(diagnostics);
  if (dangling > 0 && dangling > danglingTerminals(reread(before))) yield "a net of the DEF names a missing component";
  const cornersByFile = groupBy(after.cornerTexts.keys(), (corner) => after.cornerTexts[corner].spef);
  for (const [corner] of cornersByFile.values()) {
    yield* newIn(({ cornerTexts, design }) =>
      netDisagreements(design.netlist, spefListings(cornerTexts[corner].spef?.flat, design.netlist), "SPEF"),
    );
  }
}

function* defDisagreements(def: LinkedDef, netlist: Netlist): Generator<Disagreement> {
  const { source, componentCount, componentNames } = def.file;
  if (Number(source.text(componentCount.start, componentCount.end)) !== componentNames.length)
    yield { subject: "the DEF", complaint: "miscounts its components" };
  for (const instance of netlist.instances()) {
    const [subject, cell, component] = [
      netlist.instanceNames[instance],
      netlist.cell(instance),
      def.components[instance],
    ];
    if (component === NONE) yield { subject, complaint: "is not in the DEF" };
    else if (def.file.masterOf(component) !== cell.name) yield { subject, complaint: "has another cell in the DEF" };
    else if (isPhysical(cell) && netlist.library.cell(cell.name)?.pins.length)
      yield { subject, complaint: "is only in the DEF" };
  }
  yield* netDisagreements(netlist, defListings(def, netlist), "DEF");
}

/** The reader leaves out the terminals of components that do not exist, and only warns of them. */
function danglingTerminals({ all }: Diagnostics): number {
  return all.filter(({ code }) => code === "unknown-instance").length;
}

function reread({ def }: Project): Diagnostics {
  const diagnostics = new Diagnostics();
  if (def) readDef({ source: def.file.source, diagnostics });
  return diagnostics;
}

function defListings({ file, placement }: LinkedDef, netlist: Netlist): Iterable<Listing> {
  const listings = new Map<string, string[]>();
  for (const { name, net, isSupply } of file.ports) if (!isSupply) addTo(listings, net, name);
  const { net, component } = file.terminals;
  for (let terminal = 0; terminal < net.length; terminal++) {
    const [owner, pin] = [component.values[terminal], file.terminalPin(terminal)];
    const name = file.componentNames[owner];
    const master = file.masterOf(owner);
    const supplies = [placement.technology.macros.get(master), netlist.library.cell(master)];
    if (isTimed(netlist, name) && !supplies.some((view) => view?.supplyPins.includes(pin)))
      addTo(listings, file.netNames[net.values[terminal]], `${name}/${pin}`);
  }
  return listings.values();
}

function spefListings(spef: FlatSpef | undefined, netlist: Netlist): Listing[] {
  if (!spef) return [];
  const { source, header } = spef;
  const listings: string[][] = [];
  const scanner = new WordScanner(source, new Map(), "slash");
  for (let token = scanner.next(), previous = ""; token; previous = token.image, token = scanner.next()) {
    if (token.image === "*D_NET") listings.push([]);
    if (previous === "*P") listings.at(-1)?.push(header.name(token.image));
    if (previous !== "*I") continue;
    const [owner, pin] = header.split(token.image).map((spelling) => header.name(spelling ?? ""));
    if (isTimed(netlist, owner)) listings.at(-1)?.push(`${owner}/${pin}`);
  }
  return listings;
}

/** False for a cell whose pins the netlist does not hold. */
function isTimed(netlist: Netlist, name: string): boolean {
  const instance = netlist.instancesByName.get(name);
  return instance === undefined || !isPhysical(netlist.cell(instance));
}

/** Files name nets in their own ways, so a listing is taken to be of its driver's net, or else of its first pin's. */
function* netDisagreements(netlist: Netlist, listings: Iterable<Listing>, file: string): Generator<Disagreement> {
  const pins = pinsByName(netlist);
  const unlisted = new Map(pins);
  for (const listing of listings) {
    const known = listing.flatMap((name) => pins.get(name) ?? []);
    const anchor = known.find((pin) => netlist.pinDrives[pin]) ?? known.at(0);
    for (const subject of listing) {
      const pin = pins.get(subject);
      if (pin === undefined || anchor === undefined) yield { subject, complaint: `is only in the ${file}` };
      else if (netlist.pinNet[pin] !== netlist.pinNet[anchor])
        yield { subject, complaint: `is on another net in the ${file}` };
      if (known.length > 1) unlisted.delete(subject);
    }
  }
  for (const [subject, pin] of unlisted) {
    const net = netlist.pinNet[pin];
    // A constant is no wire, until a tie cell drives it.
    if (net !== NONE && netlist.netRows.length[net] > 1 && netlist.netTie[net] === NONE)
      yield { subject, complaint: `is not connected in the ${file}` };
  }
}
