/** How a bank's name shows its members. */

import { Refusal } from "../base/diagnostics";
import { suggestion } from "../base/names";

/** Each member's name as its runs of letters and digits, in order of bit. */
type Members = readonly (readonly string[])[];
export type BankNamer = (members: Members) => string;

/** Tools must take identifiers of 1,024 characters. This leaves room for what makes a name unique. */
const LONGEST_NAME = 1000;

const STYLES = new Map([
  ["compact", "mbff_{short:__}"],
  ["full", "mbff_{names:__}"],
  ["design-compiler", "{shortDown:_}"],
  ["innovus", "CDN_MBIT_{names:_MB_}"],
]);

export const BANK_NAME_STYLES: readonly string[] = [...STYLES.keys()];

/** What each field of a template lists. */
const FIELDS = new Map<string, (members: Members) => Members>([
  ["names", (members) => members],
  ["namesDown", (members) => members.toReversed()],
  ["short", shortened],
  ["shortDown", (members) => shortened(members.toReversed())],
  ["first", (members) => members.slice(0, 1)],
  ["last", (members) => members.slice(-1)],
  ["count", (members) => [[String(members.length)]]],
]);

/** `{field}` or `{field:separator}`. */
const FIELD = /\{(\w*)(?::(\w*))?\}/g;

/** Why a text is neither a style nor a template, as a sentence. Undefined if it is one. */
export function faultInBankNames(style: string): string | undefined {
  if (STYLES.has(style)) return undefined;
  if (!/[{}]/.test(style)) {
    const hint = suggestion(style, BANK_NAME_STYLES) || ".";
    return `Bank names take a style (${BANK_NAME_STYLES.join(", ")}) or a template such as bank_{names}${hint}`;
  }
  const stray = /\W/.exec(style.replace(FIELD, ""));
  if (stray)
    return `Besides its {fields}, a template of bank names takes letters, digits and _, but not "${stray[0]}".`;
  const unknown = Array.from(style.matchAll(FIELD), ([, field]) => field).find((field) => !FIELDS.has(field));
  if (unknown === undefined) return undefined;
  return `A template of bank names has no field {${unknown}}. Its fields are ${[...FIELDS.keys()].join(", ")}.`;
}

/** Its names are plain Verilog identifiers, though not yet unique. */
export function bankNamer(style = "compact"): BankNamer {
  const fault = faultInBankNames(style);
  if (fault) throw new Refusal(fault);
  const template = STYLES.get(style) ?? style;
  return (members) => {
    const name = template.replace(FIELD, (_, field: string, separator: string | undefined) =>
      (FIELDS.get(field)?.(members) ?? []).map((words) => words.join("_")).join(separator ?? "_"),
    );
    return (/^[A-Za-z_]/.test(name) ? name : `_${name}`).slice(0, LONGEST_NAME);
  };
}

export function wordsOf(name: string): string[] {
  return name.match(/[A-Za-z0-9]+/g) ?? [];
}

/** Each name without the words that it shares with the one before. */
function shortened(members: Members): Members {
  return members.map((own, index) =>
    index === 0 ? own : own.slice(own.findIndex((word, at) => word !== members[index - 1][at])),
  );
}
