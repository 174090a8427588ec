import type { IToken } from "chevrotain";
import { addTo, firstWhere, getOrCreate } from "../../base/collections";
import { boundingBox, type Box, type Point } from "../../base/geometry";
import { unescaped } from "../../base/names";
import type { Span } from "../../base/source";
import type { PortDirection } from "../../design/netlist";
import { FIXED, ORIENTATIONS, PLACED, UNPLACED, type Spot } from "../../design/placement";
import { endOf, type Input } from "../grammar";
import { Word, WordGrammar } from "../words";
import type { DefFile, ScanCell, ScanChain } from "./file";
import { DEF, plainClauses, type Clause, type List } from "./plain";

const t = DEF.tokens;

const STATUSES: Record<string, number | undefined> = { PLACED, FIXED, COVER: FIXED };
const WIRING = ["ROUTED", "FIXED", "COVER", "NOSHIELD", "SUBNET"];

function keywordOf(clause: Clause): string {
  return clause.words[0].image.toUpperCase();
}

function argumentOf(clauses: readonly Clause[], keyword: string): string | undefined {
  return clauses.find((clause) => keywordOf(clause) === keyword)?.words.at(1)?.image;
}

export class DefGrammar extends WordGrammar {
  /** The names of components by their spellings, where the usual name was taken. */
  private readonly twins = new Map<string, string>();

  constructor(
    file: Input,
    private readonly def: DefFile,
  ) {
    super(DEF.all, file);
    this.performSelfAnalysis();
  }

  readonly units = this.RULE("units", (): void => {
    const keyword = this.CONSUME(Word);
    this.CONSUME2(Word);
    this.CONSUME3(Word);
    const units = this.SUBRULE(this.number);
    this.CONSUME(t[";"]);
    this.ACTION(() => {
      if (units > 0) this.def.unitsPerMicron = units;
      else this.error(keyword, "bad-unit", "The number of units in a micron must be above zero");
    });
  });

  readonly dieArea = this.RULE("dieArea", (): void => {
    const outline = this.SUBRULE(this.clause);
    this.CONSUME(t[";"]);
    this.ACTION(() => {
      this.def.outline = outline.lists.map((list) => this.pointIn(list));
      this.def.die = boundingBox(this.def.outline);
    });
  });

  readonly row = this.RULE("row", (): void => {
    this.CONSUME(Word);
    this.CONSUME2(Word);
    const site = this.CONSUME3(Word);
    const [x, y] = [this.SUBRULE(this.number), this.SUBRULE2(this.number)];
    const facing = this.CONSUME4(Word);
    const siteCount = this.OPTION(() => this.SUBRULE(this.repeat)) ?? 1;
    const step = this.OPTION2(() => {
      this.CONSUME(t.STEP);
      return [this.SUBRULE3(this.number), this.SUBRULE4(this.number)][0];
    });
    this.SUBRULE(this.options);
    this.ACTION(() => {
      const orientation = this.orientationIn(facing);
      this.def.rows.push({ site: site.image, place: this.place(site), x, y, orientation, siteCount, step });
    });
  });

  readonly component = this.RULE("component", (): void => {
    const start = this.CONSUME(t["-"]).startOffset;
    const [name, master] = [this.CONSUME(Word), this.CONSUME2(Word)];
    this.MANY(() => this.CONSUME3(Word));
    const options = this.SUBRULE(this.options);
    this.ACTION(() => this.addComponent({ start, end: this.consumedEnd }, name, master, options));
  });

  readonly port = this.RULE("port", (): void => {
    this.CONSUME(t["-"]);
    const name = this.CONSUME(Word);
    const options = this.SUBRULE(this.options);
    this.ACTION(() => this.addPort(name.image, options));
  });

  readonly net = this.RULE("net", (isSpecial: boolean): void => {
    this.CONSUME(t["-"]);
    const head = this.SUBRULE(this.clause);
    const options = this.SUBRULE(this.options);
    this.ACTION(() => this.addNet(head, options, isSpecial));
  });

  /** An entry of BLOCKAGES, REGIONS, GROUPS or SCANCHAINS. */
  readonly entry = this.RULE("entry", (section: string): void => {
    this.CONSUME(t["-"]);
    const head = this.SUBRULE(this.clause);
    const options = this.SUBRULE(this.options);
    this.ACTION(() => this.addEntry(section, head, options));
  });

  private readonly repeat = this.RULE("repeat", (): number => {
    this.CONSUME(t.DO);
    const across = this.SUBRULE(this.number);
    this.CONSUME(Word);
    this.SUBRULE2(this.number);
    return across;
  });

  private readonly options = this.RULE("options", (): Clause[] => {
    const clauses: Clause[] = [];
    this.MANY(() => {
      const start = this.ACTION(() => this.consumedEnd);
      this.CONSUME(t["+"]);
      const { words, lists, end } = this.SUBRULE(this.clause);
      clauses.push({ words, lists, start, end });
    });
    this.CONSUME(t[";"]);
    return clauses;
  });

  private readonly clause = this.RULE("clause", (): Clause => {
    const words = [this.CONSUME(Word)];
    const lists: List[] = [];
    const choices = [
      { ALT: () => words.push(this.CONSUME2(Word)) },
      { ALT: () => lists.push(this.SUBRULE(this.list)) },
    ];
    this.MANY(() => this.OR(choices));
    return this.ACTION(() => ({ words, lists, start: words[0].startOffset, end: this.consumedEnd }));
  });

  private readonly list = this.RULE("list", (): List => {
    const start = this.CONSUME(t["("]).startOffset;
    const words = this.SUBRULE(this.anyWords);
    this.OPTION(() => {
      this.CONSUME(t["+"]);
      this.CONSUME(Word);
    });
    return { words, start, end: endOf(this.CONSUME(t[")"])) };
  });

  /** Tells whether it could take an entry of the long sections by the shortcut. */
  takePlain(section: string, tokens: readonly IToken[]): boolean {
    const isNet = section === "NETS" || section === "SPECIALNETS";
    const options = isNet || section === "COMPONENTS" ? plainClauses(tokens) : undefined;
    const head = options?.shift();
    if (!options || !head) return false;
    if (isNet) {
      this.addNet(head, options, section === "SPECIALNETS");
      return true;
    }
    if (head.words.length < 2 || head.lists.length > 0) return false;
    const place = { start: tokens[0].startOffset, end: endOf(tokens[tokens.length - 1]) };
    this.addComponent(place, head.words[0], head.words[1], options);
    return true;
  }

  private pointIn({ words, start, end }: List): Point {
    if (words.length >= 2) return { x: this.numberIn(words[0]), y: this.numberIn(words[1]) };
    this.file.diagnostics.error(this.file.source.at(start, end), "syntax", "A point needs two coordinates");
    return { x: 0, y: 0 };
  }

  private orientationIn(token: IToken): number {
    const orientation = ORIENTATIONS.findIndex((name) => name === token.image);
    if (orientation < 0)
      this.error(token, "syntax", `Expected an orientation such as N or FS, but found "${token.image}"`);
    return Math.max(0, orientation);
  }

  private placementIn(options: readonly Clause[]): (Spot & Span & { status: number }) | undefined {
    const clause = options.find((option) => STATUSES[keywordOf(option)]);
    if (!clause) return undefined;
    const { words, lists, end } = clause;
    if (lists.length !== 1 || words.length !== 2) {
      this.error(words[0], "syntax", `Expected a point and an orientation after ${keywordOf(clause)}`);
      return undefined;
    }
    const status = STATUSES[keywordOf(clause)] ?? PLACED;
    const { x, y } = this.pointIn(lists[0]);
    return { x, y, orientation: this.orientationIn(words[1]), status, start: lists[0].start, end };
  }

  private addComponent({ start, end }: Span, nameToken: IToken, master: IToken, options: readonly Clause[]): void {
    const { components, componentNames, componentsByName, names, halos, ownRegions } = this.def;
    const name = this.newName(nameToken);
    const component = componentNames.push(name) - 1;
    const placed = this.placementIn(options) ?? { x: 0, y: 0, orientation: 0, status: UNPLACED, start: 0, end: 0 };
    componentsByName.set(name, component);
    components.master.push(names.intern(master.image));
    components.status.push(placed.status);
    components.x.push(placed.x);
    components.y.push(placed.y);
    components.orientation.push(placed.orientation);
    components.start.push(start);
    components.end.push(end);
    components.nameStart.push(nameToken.startOffset);
    components.masterStart.push(master.startOffset);
    components.spotStart.push(placed.start);
    components.spotEnd.push(placed.end);
    for (const option of options) {
      if (keywordOf(option) === "REGION") ownRegions.set(component, this.regionIn(option));
      // A soft halo, which has one word more, binds only the first placement.
      if (keywordOf(option) === "HALO" && option.words.length === 5) {
        halos.set(
          component,
          option.words.slice(1).map((word) => this.numberIn(word)),
        );
      }
    }
  }

  /** Of two components whose names differ only in backslashes, the later keeps them, or gets one. */
  private newName(token: IToken): string {
    const { def } = this;
    const [spelling, name] = [token.image, this.nameOf(token.image)];
    const earlier = def.componentsByName.get(name);
    if (earlier === undefined) return name;
    if (def.componentSpelling(earlier) === spelling || this.twins.has(spelling)) {
      this.error(token, "duplicate", `There is already a component named ${name}`);
      return name;
    }
    const message = `${spelling} differs from an earlier component only in backslashes, so no other file can name it`;
    this.file.diagnostics.warning(this.place(token), "duplicate", message);
    return getOrCreate(this.twins, spelling, () => (spelling === name ? `\\${name}` : spelling));
  }

  private addPort(written: string, options: readonly Clause[]): void {
    const spelling = this.def.spelling.toStandard(written);
    const bus = /^(.*[^\\])\[\d+\]$/.exec(spelling)?.[1];
    const directions: Record<string, PortDirection | undefined> = { INPUT: "input", OUTPUT: "output" };
    this.def.ports.push({
      name: unescaped(spelling),
      bus: bus && unescaped(bus),
      net: this.nameOf(argumentOf(options, "NET") ?? written),
      direction: directions[argumentOf(options, "DIRECTION") ?? ""] ?? "inout",
      isSupply: ["POWER", "GROUND"].includes(argumentOf(options, "USE") ?? ""),
      point: this.placementIn(options),
    });
  }

  private addNet(head: Clause, options: readonly Clause[], isSpecial: boolean): void {
    const { netNames, nets, terminals, routes, names, componentsByName } = this.def;
    const net = netNames.push(this.nameOf(head.words[0].image)) - 1;
    nets.isSpecial.push(Number(isSpecial));
    nets.start.push(head.start);
    nets.end.push(endOf(head.words[0]));
    if (head.words[0].image.includes("\\")) this.def.escapedNets.add(net);
    for (const { words, start, end } of head.lists) {
      if (words.length < 2 || words[0].image === "PIN") continue;
      const [{ image }] = words;
      if (image.includes("*") && /(^|[^\\])\*/.test(image)) continue;
      const component = componentsByName.get(
        (this.twins.size > 0 ? this.twins.get(image) : undefined) ?? this.nameOf(image),
      );
      if (component === undefined) {
        this.file.diagnostics.warning(
          this.place(words[0]),
          "unknown-instance",
          `${words[0].image} is not in COMPONENTS`,
        );
        continue;
      }
      terminals.net.push(net);
      terminals.component.push(component);
      terminals.pin.push(names.intern(this.nameOf(words[1].image)));
      terminals.start.push(start);
      terminals.end.push(end);
    }
    for (const option of isSpecial ? [] : options) {
      if (WIRING.includes(keywordOf(option))) addTo(routes, net, { start: option.start, end: option.end });
    }
  }

  private addEntry(section: string, head: Clause, options: readonly Clause[]): void {
    const { blockages, regions, groups, scanChains } = this.def;
    const isSoft = options.some((option) => ["SOFT", "PARTIAL"].includes(keywordOf(option)));
    if (section === "BLOCKAGES") {
      const layer = keywordOf(head) === "PLACEMENT" ? undefined : (head.words.at(1)?.image ?? "");
      const boxes = [head, ...options].flatMap((clause) => this.boxesIn(clause));
      for (const box of boxes) blockages.push({ box, layer, isSoft });
    } else if (section === "REGIONS") {
      regions.set(head.words[0].image, { boxes: this.boxesIn(head), isFence: argumentOf(options, "TYPE") === "FENCE" });
    } else if (section === "GROUPS") {
      const region = options.find((option) => keywordOf(option) === "REGION");
      const members = head.words
        .slice(1)
        .map((word) => ({ name: this.nameOf(word.image), start: word.startOffset, end: endOf(word) }));
      groups.push({ name: head.words[0].image, members, region: region && this.regionIn(region) });
    } else if (section === "SCANCHAINS") {
      scanChains.push(this.scanChain(head, options));
    }
  }

  private scanChain(head: Clause, options: readonly Clause[]): ScanChain {
    const all = (...keywords: string[]): Clause[] => options.filter((option) => keywords.includes(keywordOf(option)));
    const [partition, start, stop] = ["PARTITION", "START", "STOP"].map((keyword) =>
      all(keyword).flatMap(({ words }) => words.slice(1).map(({ image }) => this.nameOf(image))),
    );
    const common = all("COMMONSCANPINS").flatMap(({ lists }) => lists);
    const lists = all("ORDERED", "FLOATING").map((clause) => ({
      isOrdered: keywordOf(clause) === "ORDERED",
      cells: this.scanCells(clause, common),
    }));
    return { name: head.words[0].image, partition, start, stop, lists };
  }

  private scanCells({ words, lists }: Clause, common: readonly List[]): ScanCell[] {
    const listAfter = (word: IToken | undefined): number =>
      word ? firstWhere(lists.length, (at) => lists[at].start > word.startOffset) : lists.length;
    return words.slice(1).map((word, at) => {
      const own = lists.slice(listAfter(word), listAfter(words.at(at + 2)));
      const [input, output, bits] = ["IN", "OUT", "BITS"].map((keyword) =>
        [...own, ...common].find((list) => list.words.at(0)?.image.toUpperCase() === keyword)?.words.at(1),
      );
      return {
        name: this.nameOf(word.image),
        input: input && this.nameOf(input.image),
        output: output && this.nameOf(output.image),
        bits: bits ? this.numberIn(bits) : 1,
        start: word.startOffset,
        end: own.at(-1)?.end ?? endOf(word),
      };
    });
  }

  /** Before DEF 5.4, a region could be two corners in place of a name. */
  private regionIn(clause: Clause): string {
    const name = clause.words.at(1)?.image ?? `at ${clause.start}`;
    if (clause.lists.length > 0) this.def.regions.set(name, { boxes: this.boxesIn(clause), isFence: false });
    return name;
  }

  private nameOf(spelling: string): string {
    return this.def.spelling.name(spelling);
  }

  /** A clause with a polygon is taken as the one box around it. */
  private boxesIn({ words, lists }: Clause): Box[] {
    if (words.some(({ image }) => image === "POLYGON")) {
      const [xs, ys] = [0, 1].map((axis) =>
        lists.map((list) => Number(list.words.at(axis)?.image)).filter(Number.isFinite),
      );
      return [{ x0: Math.min(...xs), y0: Math.min(...ys), x1: Math.max(...xs), y1: Math.max(...ys) }];
    }
    const corners = lists.map((list) => this.pointIn(list));
    return Array.from({ length: corners.length >> 1 }, (_, at) => boundingBox(corners.slice(2 * at, 2 * at + 2)));
  }
}
