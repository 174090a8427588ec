import { distance } from "fastest-levenshtein";
import { cheapest } from "./collections";

/** Interned names: each distinct text is kept once and known by its index. */
export class Names {
  readonly texts: string[] = [];
  private readonly indices = new Map<string, number>();

  intern(text: string): number {
    let index = this.indices.get(text);
    if (index === undefined) this.indices.set(text, (index = this.texts.push(text) - 1));
    return index;
  }
}

/** The indices of the names that repeat an earlier one. On a whole netlist this is several times as quick as a `Set`. */
export function repeats(names: readonly string[]): number[] {
  const found: number[] = [];
  // An index plus one in each slot, which leaves at least half of them free.
  const slots = new Int32Array(2 << (32 - Math.clz32(names.length)));
  const mask = slots.length - 1;
  for (let index = 0; index < names.length; index++) {
    const name = names[index];
    let hash = 0;
    for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (slots[slot] > 0 && names[slots[slot] - 1] !== name) slot = (slot + 1) & mask;
    if (slots[slot] > 0) found.push(index);
    else slots[slot] = index + 1;
  }
  return found;
}

/** The one spelling of a name inside Slackline: formats differ only in where they put backslashes. */
export function unescaped(name: string): string {
  return name.includes("\\") ? name.replace(/\\(.)/g, "$1") : name;
}

/** Compiles a pattern in which `*` and `?` are wild. Brackets are literal, because bus bits are full of them. */
export function wildcard(pattern: string, { ignoreCase = false, anyCharacter = "." } = {}): RegExp {
  const source = pattern
    .replace(/[.+^${}()|[\]\\]/g, "\\$&")
    .replace(/\*+|\?/g, (wild) => (wild === "?" ? anyCharacter : `${anyCharacter}*`));
  return new RegExp(`^${source}$`, ignoreCase ? "is" : "s");
}

export function matchesAny(patterns: readonly string[]): (name: string) => boolean {
  const literals = new Set(patterns);
  const compiled = patterns.filter((pattern) => /[*?]/.test(pattern)).map((pattern) => wildcard(pattern));
  return (name) => literals.has(name) || compiled.some((pattern) => pattern.test(name));
}

const LONGEST_COMPARED = 200;

/** The known name that is nearest to a wrong one, as the end of a message. Empty if none is near. */
export function suggestion(wrong: string, known: Iterable<string>): string {
  if (wrong.length > LONGEST_COMPARED) return "";
  const farthest = Math.max(1, wrong.length / 2);
  const nearest = cheapest(known, (name) => {
    const edits = distance(name.toLowerCase(), wrong.toLowerCase());
    return edits <= farthest ? edits : Infinity;
  });
  return nearest === undefined ? "" : `; did you mean ${nearest}?`;
}

/** "1 flop", "1,505 flops". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? noun : plural}`;
}
