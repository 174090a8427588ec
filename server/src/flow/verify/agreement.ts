/** Promise 5: the DEF and the SPEF agree with the netlist, wherever the input's did. */

import { getOrCreate, groupBy } from "../../base/collections";
import { NONE } from "../../base/columns";
import { Diagnostics } from "../../base/diagnostics";
import { pinNamed } from "../../design/cell";
import type { Design } from "../../design/design";
import type { InstanceId, PinId } from "../../design/ids";
import { isPhysical } from "../../design/library";
import type { Netlist } from "../../design/netlist";
import type { LinkedDef } from "../../formats/def/link";
import { readDef } from "../../formats/def/reader";
import type { Project } from "../../formats/project/loader";
import type { FlatSpef } from "../../formats/spef/reader";
import { WordScanner } from "../../formats/words";
import { findPin, livePins, type Successors } from "./successors";

interface Disagreement {
  /** The name of a pin or an instance. */
  readonly subject: string;
  readonly complaint: string;
}

/** The pins that a file puts on one net. One that the netlist lacks is given by its name. */
type Listing = (PinId | string)[];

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
    if (isSpefWhole(after.design, corner, diagnostics)) continue;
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

function defListings({ file, placement, components }: LinkedDef, netlist: Netlist): Iterable<Listing> {
  const byName = new Map<string, Listing>();
  const listingOf = (net: string): Listing => getOrCreate(byName, net, () => []);
  for (const { name, net, isSupply } of file.ports)
    if (!isSupply) listingOf(net).push(netlist.portsByName.get(name)?.pin ?? name);
  const instances = new Int32Array(file.componentNames.length);
  for (const instance of netlist.instances())
    if (components[instance] !== NONE) instances[components[instance]] = instance;
  const isSupply = (master: string, pin: string): boolean =>
    [placement.technology.macros.get(master), netlist.library.cell(master)].some((view) =>
      view?.supplyPins.includes(pin),
    );
  const supplies = new Map<number, boolean>();
  const byNet = file.netNames.map(listingOf);
  const { net, component, pin: pinName } = file.terminals;
  for (let terminal = 0; terminal < net.length; terminal++) {
    const [owner, name] = [component.values[terminal], file.terminalPin(terminal)];
    const instance = instances[owner] as InstanceId;
    const kind = file.components.master.values[owner] * file.names.texts.length + pinName.values[terminal];
    if (isPhysical(netlist.cell(instance)) || getOrCreate(supplies, kind, () => isSupply(file.masterOf(owner), name)))
      continue;
    const pin = pinNamed(netlist.cell(instance), name);
    byNet[net.values[terminal]].push(
      pin ? netlist.pinOf(instance, pin.index) : `${file.componentNames[owner]}/${name}`,
    );
  }
  return byName.values();
}

/** The reader warns of each pin that is not where the file has it. If it also found every pin, there is no more to find. */
function isSpefWhole({ netlist, corners }: Design, corner: number, { all }: Diagnostics): boolean {
  if (all.some(({ code, severity }) => (code.startsWith("spef-") || code === "duplicate") && severity !== "info"))
    return false;
  const { rows, pin } = corners[corner].extracted;
  return netlist.nets().every((net) => {
    if (netlist.netRows.length[net] < 2 || netlist.netTie[net] !== NONE) return true;
    let found = 0;
    for (let node = rows.start[net]; node < rows.end(net); node++) found += Number(pin[node] !== NONE);
    return found === netlist.netRows.length[net];
  });
}

function spefListings(spef: FlatSpef | undefined, netlist: Netlist): Listing[] {
  if (!spef) return [];
  const { source, header } = spef;
  const listings: Listing[] = [];
  const list = (name: string): unknown => listings.at(-1)?.push(findPin(netlist, name) ?? name);
  const scanner = new WordScanner(source, new Map(), "slash");
  for (let token = scanner.next(), previous = ""; token; previous = token.image, token = scanner.next()) {
    if (token.image === "*D_NET") listings.push([]);
    if (previous === "*P") list(header.name(token.image));
    if (previous !== "*I") continue;
    const [owner, pin] = header.split(token.image).map((spelling) => header.name(spelling ?? ""));
    if (isTimed(netlist, owner)) list(`${owner}/${pin}`);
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
  const isListed = new Int8Array(netlist.pinCount);
  for (const listing of listings) {
    const known = listing.filter((pin) => typeof pin === "number");
    const anchor = known.find((pin) => netlist.pinDrives[pin]) ?? known[0];
    for (const pin of listing) {
      if (typeof pin === "string") yield { subject: pin, complaint: `is only in the ${file}` };
      else if (netlist.pinNet[pin] !== netlist.pinNet[anchor])
        yield { subject: netlist.pinName(pin), complaint: `is on another net in the ${file}` };
    }
    if (known.length > 1) for (const pin of known) isListed[pin] = 1;
  }
  for (const pin of livePins(netlist)) {
    const net = netlist.pinNet[pin];
    // A constant is no wire, until a tie cell drives it.
    if (!isListed[pin] && net !== NONE && netlist.netRows.length[net] > 1 && netlist.netTie[net] === NONE)
      yield { subject: netlist.pinName(pin), complaint: `is not connected in the ${file}` };
  }
}
