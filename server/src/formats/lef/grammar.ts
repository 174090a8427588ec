import type { IToken } from "chevrotain";
import { boundingBox, centre, type Point } from "../../base/geometry";
import type { Macro, Size, Technology } from "../../design/technology";
import type { Input } from "../grammar";
import { Spelling } from "../spelling";
import { Word, WordGrammar, vocabulary } from "../words";

export const LEF = vocabulary(["MACRO", "LAYER", "SITE", "PIN", "PORT", "OBS", "DENSITY", "TIMING", "END"], [";"]);
const t = LEF.tokens;

/** The statements of a block that end in a semicolon. */
type Statements = IToken[][];

interface Pin {
  readonly name: string;
  readonly statements: Statements;
}

function find(statements: Statements, ...keywords: string[]): IToken[] | undefined {
  const found = statements.find((words) => keywords.every((key, at) => words.at(at)?.image.toUpperCase() === key));
  return found?.slice(keywords.length);
}

export class LefGrammar extends WordGrammar {
  readonly spelling = new Spelling();

  constructor(
    file: Input,
    private readonly technology: Technology,
  ) {
    super(LEF.all, file);
    this.performSelfAnalysis();
  }

  readonly site = this.RULE("site", (): void => {
    this.CONSUME(t.SITE);
    const name = this.CONSUME(Word);
    const statements = this.SUBRULE(this.block);
    this.CONSUME2(Word);
    this.ACTION(() => this.technology.sites.set(name.image, this.sizeIn(statements, name)));
  });

  readonly layer = this.RULE("layer", (): void => {
    this.CONSUME(t.LAYER);
    const name = this.CONSUME(Word);
    const statements = this.SUBRULE(this.block);
    this.CONSUME2(Word);
    this.ACTION(() => this.addLayer(name.image, statements));
  });

  readonly macro = this.RULE("macro", (): void => {
    const statements: Statements = [];
    const pins: Pin[] = [];
    this.CONSUME(t.MACRO);
    const name = this.CONSUME(Word);
    this.MANY({
      GATE: () => this.LA(1).tokenType !== t.END,
      DEF: () => {
        this.OR([
          { ALT: () => pins.push(this.SUBRULE(this.pin)) },
          { ALT: () => this.SUBRULE(this.obstruction) },
          { ALT: () => this.SUBRULE(this.timing) },
          { ALT: () => statements.push(this.SUBRULE(this.statement)) },
        ]);
      },
    });
    this.CONSUME(t.END);
    this.CONSUME2(Word);
    this.ACTION(() => this.addMacro(name, statements, pins));
  });

  private readonly pin = this.RULE("pin", (): Pin => {
    const blocks: Statements[] = [];
    this.CONSUME(t.PIN);
    const name = this.CONSUME(Word).image;
    this.MANY({
      GATE: () => this.LA(1).tokenType !== t.END,
      DEF: () => {
        this.OR([
          {
            ALT: () => {
              this.CONSUME(t.PORT);
              blocks.push(this.SUBRULE(this.block));
            },
          },
          { ALT: () => blocks.push([this.SUBRULE(this.statement)]) },
        ]);
      },
    });
    this.CONSUME(t.END);
    this.CONSUME2(Word);
    return { name, statements: blocks.flat() };
  });

  private readonly obstruction = this.RULE("obstruction", (): void => {
    this.OR([{ ALT: () => this.CONSUME(t.OBS) }, { ALT: () => this.CONSUME(t.DENSITY) }]);
    this.SUBRULE(this.block);
  });

  /** Left over from before Liberty. */
  private readonly timing = this.RULE("timing", (): void => {
    this.CONSUME(t.TIMING);
    this.SUBRULE(this.block);
    this.CONSUME2(t.TIMING);
  });

  private readonly block = this.RULE("block", (): Statements => {
    const statements: Statements = [];
    this.MANY({ GATE: () => this.LA(1).tokenType !== t.END, DEF: () => statements.push(this.SUBRULE(this.statement)) });
    this.CONSUME(t.END);
    return statements;
  });

  private readonly statement = this.RULE("statement", (): IToken[] => {
    const words = this.SUBRULE(this.anyWords);
    this.CONSUME(t[";"]);
    return words;
  });

  private sizeIn(statements: Statements, name: IToken): Size {
    const size = find(statements, "SIZE");
    if (size?.length === 3) return { width: this.numberIn(size[0]), height: this.numberIn(size[2]) };
    this.file.diagnostics.warning(this.place(name), "no-size", `${name.image} has no SIZE`);
    return { width: 0, height: 0 };
  }

  private addLayer(name: string, statements: Statements): void {
    if (!find(statements, "TYPE", "ROUTING")) return;
    const value = (...keywords: string[]): number => Number(find(statements, ...keywords)?.at(0)?.image) || 0;
    const width = value("WIDTH");
    this.technology.wireWidths.set(name, width);
    const ohms = value("RESISTANCE", "RPERSQ") / width;
    const picofarads = value("CAPACITANCE", "CPERSQDIST") * width + 2 * value("EDGECAPACITANCE");
    if (width > 0 && picofarads > 0)
      this.technology.layers.push({ kiloOhms: ohms / 1e3, femtofarads: picofarads * 1e3 });
  }

  private addMacro(name: IToken, statements: Statements, pins: readonly Pin[]): void {
    const { width, height } = this.sizeIn(statements, name);
    const origin = cornersIn(find(statements, "ORIGIN") ?? []).at(0) ?? { x: 0, y: 0 };
    const signalPins = new Map<string, Point>();
    const supplyPins: string[] = [];
    let ground: Pick<Macro, "groundAtBottom" | "groundAtTop"> | undefined;
    for (const pin of pins) {
      const corners = pin.statements
        .filter((words) => ["RECT", "POLYGON"].includes(words.at(0)?.image.toUpperCase() ?? ""))
        .flatMap((words) => cornersIn(words.slice(words.at(1)?.image === "MASK" ? 3 : 1)))
        .map(({ x, y }) => ({ x: x + origin.x, y: y + origin.y }));
      const box = boundingBox(corners);
      const use = find(pin.statements, "USE")?.at(0)?.image.toUpperCase();
      if (use === "POWER" || use === "GROUND") supplyPins.push(pin.name);
      else
        signalPins.set(
          this.spelling.name(pin.name),
          corners.length > 0 ? centre(box) : { x: width / 2, y: height / 2 },
        );
      if (use === "GROUND" && (box.y0 <= 0 || box.y1 >= height)) {
        ground = { groundAtBottom: box.y0 <= 0, groundAtTop: box.y1 >= height };
      } else if (use === "POWER" && box.y0 <= 0 && box.y1 >= height) {
        // A cell of even height may have its ground in the middle alone.
        ground ??= { groundAtBottom: false, groundAtTop: false };
      }
    }
    ground ??= { groundAtBottom: true, groundAtTop: false };
    const isBlock = ["BLOCK", "PAD", "COVER", "RING"].some((kind) => find(statements, "CLASS", kind));
    const isFiller = signalPins.size === 0 && isSpacer(name.image, find(statements, "CLASS") ?? []);
    this.technology.macros.set(name.image, {
      width,
      height,
      isBlock,
      isFiller,
      pins: signalPins,
      supplyPins,
      ...ground,
    });
  }
}

/** Older libraries give a filler no class of its own. Taps and end caps must stay where they are, whatever their class. */
function isSpacer(name: string, classWords: readonly IToken[]): boolean {
  const kind = classWords.map(({ image }) => image.toUpperCase()).join(" ");
  return !/tap|tie|endcap/i.test(name) && (kind === "CORE SPACER" || (kind === "CORE" && /fill|de?cap/i.test(name)));
}

/** The coordinate pairs among some words, which may or may not be in parentheses. */
function cornersIn(words: readonly IToken[]): Point[] {
  const iterated = words.findIndex(({ image }) => image === "DO");
  const numbers = (iterated < 0 ? words : words.slice(0, iterated))
    .map(({ image }) => Number(image))
    .filter(Number.isFinite);
  return Array.from({ length: numbers.length >> 1 }, (_, at) => ({ x: numbers[2 * at], y: numbers[2 * at + 1] }));
}
