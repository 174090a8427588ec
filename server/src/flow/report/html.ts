/** Markup that escapes what is put into it, because names come from the user's files. */

import { createHash } from "node:crypto";
import type { Rows } from "../text";

/** A report. It needs no script and no other file. */
export interface Page {
  readonly title: string;
  readonly style: string;
  readonly body: string;
}

export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

export function html(pieces: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(pieces.reduce((markup, piece, at) => markup + markupOf(contents[at - 1]) + piece));
}

/** As a file. Its policy allows its own style sheet, and nothing else. */
export function documentOf({ title, style, body }: Page): string {
  const policy = `default-src 'none'; style-src 'sha256-${createHash("sha256").update(style).digest("base64")}'`;
  return [
    `<!doctype html><html lang="en"><head><meta charset="utf-8">`,
    `<meta name="viewport" content="width=device-width">`,
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    `<title>${markupOf(title)} – Slackline</title><style>${style}</style></head>`,
    `<body>${body}</body></html>\n`,
  ].join("\n");
}

export function section(title: string, ...contents: Content[]): Html {
  return html`<section><h2>${title}</h2>${contents}</section>`;
}

/** Shut until it is clicked. */
export function folded(title: string, content: Content): Html {
  return html`<details><summary>${title}</summary>${content}</details>`;
}

/** All columns but the first `leftAligned` are set to the right, as numbers are. */
export function table([header, ...body]: Rows | readonly (readonly Content[])[], leftAligned = 1): Html {
  const kind = (column: number): string => (column < leftAligned ? "text" : "number");
  const head = header.map((cell, column) => html`<th class="${kind(column)}">${cell}</th>`);
  const rows = body.map((row) => html`<tr>${row.map((cell, at) => html`<td class="${kind(at)}">${cell}</td>`)}</tr>`);
  return html`<table><tr>${head}</tr>${rows}</table>`;
}

/** In the editor, each is a link to the netlist. */
export function instanceNames(names: readonly string[]): Content {
  return names.map((name, at) => html`${at > 0 && ", "}<code class="instance">${name}</code>`);
}

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (typeof content === "object") return content.map(markupOf).join("");
  if (content === false || content === undefined) return "";
  return String(content).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
