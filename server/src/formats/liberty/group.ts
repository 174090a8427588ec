import type { Place, SourceFile } from "../../base/source";
import type { Input } from "../grammar";
import { numbersIn } from "./numbers";

interface Attribute {
  /** Without the quotes of a simple attribute, or the parentheses of a complex one. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
  /** Given where it is not the group's own file. */
  readonly source?: SourceFile;
}

/** Each use of these is kept under a key of its own, which ends in its first value. */
const REPEATED = new Set(["voltage_map", "fanout_length", "wire_load_from_area"]);

/** The names or numbers in a list, however they are quoted and separated. */
export function items(text: string): string[] {
  return (text.includes("/*") ? text.replace(/\/\*.*?\*\//gs, " ") : text).match(/[^\s",\\]+/g) ?? [];
}

/** A parsed Liberty group. Only a library's header and one cell at a time are held in this form. */
export class Group {
  readonly attributes = new Map<string, Attribute>();
  readonly groups: Group[] = [];
  /** Each `include_file` that stands directly in it. */
  includes?: Attribute[];

  constructor(
    readonly file: Input,
    readonly kind: string,
    readonly names: readonly string[],
    readonly start: number,
  ) {}

  /** A group with the attributes and subgroups of all the layers; later attributes override earlier ones. */
  static merged(layers: readonly Group[]): Group {
    if (layers.length === 1) return layers[0];
    const { file, kind, names, start } = layers[layers.length - 1];
    const merged = new Group(file, kind, names, start);
    for (const layer of layers) {
      for (const [key, attribute] of layer.attributes) merged.attributes.set(key, attribute);
      merged.groups.push(...layer.groups);
    }
    return merged;
  }

  /** A copy with these attributes set. One that is undefined stays as it is. */
  having(texts: Readonly<Record<string, string | undefined>>): Group {
    const layer = new Group(this.file, this.kind, this.names, this.start);
    for (const [key, value] of Object.entries(texts)) {
      const place = this.attributes.get(key) ?? { start: this.start, end: this.start + this.kind.length };
      if (value !== undefined) layer.attributes.set(key, { ...place, value });
    }
    return Group.merged([this, layer]);
  }

  addList(name: string, attribute: Attribute): void {
    if (name === "include_file") (this.includes ??= []).push(attribute);
    else this.attributes.set(REPEATED.has(name) ? `${name} ${items(attribute.value)[0]}` : name, attribute);
  }

  /** Takes in the statements of an included file. Its own attributes come first. */
  absorb({ attributes, groups, file }: Group): void {
    for (const [key, attribute] of attributes)
      if (!this.attributes.has(key)) this.attributes.set(key, { source: file.source, ...attribute });
    for (const group of groups) this.groups.push(group);
  }

  all(...kinds: string[]): Group[] {
    return this.groups.filter(({ kind }) => kinds.includes(kind));
  }

  first(kind: string): Group | undefined {
    return this.groups.find((group) => group.kind === kind);
  }

  /** Those of an attribute that may be repeated. */
  keysOf(name: string): string[] {
    return [...this.attributes.keys()].filter((key) => key.startsWith(`${name} `));
  }

  text(key: string): string | undefined {
    return this.attributes.get(key)?.value;
  }

  isTrue(key: string): boolean {
    return this.text(key)?.toLowerCase() === "true";
  }

  list(key: string): string[] {
    return items(this.text(key) ?? "");
  }

  number(key: string): number | undefined {
    const text = this.text(key);
    return text ? this.checked(key, text) : undefined;
  }

  numbers(key: string, scale: number): Float64Array {
    return (
      numbersIn(this.text(key) ?? "", scale) ??
      Float64Array.from(this.list(key), (text) => this.checked(key, text) * scale)
    );
  }

  /** Reports at an attribute, or at the group if it has no such attribute. */
  report(severity: "error" | "warning", key: string, code: string, message: string): void {
    const attribute = this.attributes.get(key);
    const place = attribute ? this.placeOf(attribute) : this.file.source.at(this.start, this.start + this.kind.length);
    this.file.diagnostics[severity](place, code, message);
  }

  placeOf({ source = this.file.source, start, end }: Attribute): Place {
    return source.at(start, end);
  }

  private checked(key: string, text: string): number {
    const value = Number(text);
    if (!Number.isNaN(value)) return value;
    this.report("error", key, "bad-number", `Expected a number in ${key}, but found "${text}"`);
    return 0;
  }
}
