/** The reports on a design, on a run that is under way, and on its result. */

import { sortedBy } from "../../base/collections";
import { counted } from "../../base/names";
import { readable } from "../../base/source";
import { byThreshold } from "../../design/thresholds";
import type { Power } from "../../power/power";
import type { Analysis } from "../../timing/analysis";
import { pathRows, pathTitle } from "../path-text";
import type { ProposedBank, Report } from "../proposal";
import type { Request, Sample } from "../request";
import { decimal, describeChanges, powerRows, summaryRows, watts, type Rows } from "../text";
import { reportedPaths } from "../timing-report";
import { composition, course, histogram, type Labelled } from "./charts";
import { folded, html, instanceNames, section, table, type Content, type Html, type Page } from "./html";
import { portraitOf, type Portrait } from "./portrait";
import { STYLE } from "./style";

const MOST_BANKS_LISTED = 1000;
const HEADLINES = ["Total power", "Clock power", "Worst setup slack", "Total negative setup slack"];

/** A run, as far as it has come. */
export interface Course extends Pick<Request, "minimize"> {
  readonly activity: string;
  readonly samples: readonly Sample[];
}

interface Outcome extends Pick<Request, "minimize"> {
  readonly report: Report;
  readonly input: Portrait;
  readonly output: Portrait;
  readonly banks: readonly ProposedBank[];
  readonly result: Analysis;
}

type States = readonly Labelled<Portrait>[];

export function designPage(analysis: Analysis, power: Power): Page {
  const portrait = portraitOf(analysis, power);
  const rows = summaryRows(portrait.summary);
  return page(readable(analysis.design.netlist.top), [
    cards(rows),
    pair(charts([{ label: "Now", value: portrait }])),
    pair(section("Summary", table([["", "Value"], ...rows])), section("Power", table(powerRows(portrait.power)))),
    worstPath(analysis),
  ]);
}

export function runPage(top: string, run: Course): Page {
  return page(top, [html`<p>${run.activity}…</p>`, convergence(run)]);
}

export function proposalPage({ report, input, output, banks, minimize, result }: Outcome): Page {
  const rows = summaryRows(report.before, report.after);
  const list = (kind: string, items: readonly string[]): Html =>
    html`<ul class="${kind}">${items.map((item) => html`<li>${item}</li>`)}</ul>`;
  const verified = [
    html`<p>The result's files were read anew, and timed from nothing.</p>`,
    list("checked", report.verified),
  ];
  const notes = report.notes.length > 0 && section("Notes", list("notes", report.notes));
  return page(readable(result.design.netlist.top), [
    html`<p>${describeChanges(report)} The method was ${report.method}, and took ${decimal(report.seconds, 1)} s.</p>`,
    cards(rows),
    pair(
      section("Before and after", table([["", "Before", "After", "Change"], ...rows])),
      html`<div>${section("What was verified", verified)}${notes}</div>`,
    ),
    pair(
      charts([
        { label: "Before", value: input },
        { label: "After", value: output },
      ]),
    ),
    convergence({ minimize, samples: report.convergence }),
    singles(report),
    folded("Power afterwards", table(powerRows(output.power))),
    worstPath(result),
    bankList(banks),
  ]);
}

function page(title: string, content: Content): Page {
  return { title, style: STYLE, body: html`<h1>${title}</h1>${content}`.markup };
}

function pair(...contents: Content[]): Html {
  return html`<div class="pair">${contents}</div>`;
}

/** A row has a label and a value, or else two values and their change. */
function cards(rows: Rows): Html {
  const card = ([label, first, after, change]: readonly (string | undefined)[]): Html =>
    html`<div><span>${label}</span><b>${after ?? first}</b>${after && html`<span>${change ? `${change} from ${first ?? ""}` : "unchanged"}</span>`}</div>`;
  return html`<div class="cards">${rows.filter(([label]) => HEADLINES.includes(label)).map(card)}</div>`;
}

function charts(states: States): Content {
  const each = <Value>(valueOf: (portrait: Portrait) => Value): Labelled<Value>[] =>
    states.map(({ label, value }) => ({ label, value: valueOf(value) }));
  const slacks = (check: "setup" | "hold", title: string): Content =>
    states.some(({ value }) => value.slacksPs[check].length > 0) &&
    section(title, histogram(each(({ slacksPs }) => slacksPs[check])));
  const widths = sortedBy(new Set(states.flatMap(({ value }) => Object.keys(value.summary.flopsByWidth))), Number);
  const bits = each(
    ({ summary: { flopsByWidth } }) =>
      new Map(widths.map((width) => [`${width}-bit`, Number(width) * (flopsByWidth[width] || 0)])),
  );
  const groups = [...new Set(states.flatMap(({ value }) => [...value.cellsByThreshold.keys()]))].sort(
    (a, b) => Number(!a) - Number(!b) || byThreshold(a, b),
  );
  const thresholds = each(
    ({ cellsByThreshold }) => new Map(groups.map((group) => [group || "Not stated", cellsByThreshold.get(group) ?? 0])),
  );
  const power = each(({ power }) => new Map(Object.entries(power.groups).map(([name, { totalW }]) => [name, totalW])));
  return [
    slacks("setup", "Setup slack"),
    slacks("hold", "Hold slack"),
    section("Power by group", composition(power, watts)),
    widths.length > 0 && section("Flop bits by width of bank", composition(bits, decimal)),
    groups.some(Boolean) && section("Cells by threshold", composition(thresholds, decimal)),
  ];
}

function convergence({ samples, minimize = "power" }: Omit<Course, "activity">): Content {
  if (samples.length === 0) return [];
  const along = (valueOf: (sample: Sample) => number): Labelled<number>[] =>
    samples.map((sample, at) => ({ label: at === 0 ? "Input" : sample.activity, value: valueOf(sample) }));
  const name = minimize[0].toUpperCase() + minimize.slice(1);
  return section(
    "Convergence",
    pair(
      html`<div>${course(
        along(({ objective }) => 100 * objective),
        `${name} (% of the input's)`,
      )}</div>`,
      html`<div>${course(
        along(({ setupTotalPs }) => setupTotalPs),
        "Total negative setup slack (ps)",
      )}</div>`,
    ),
  );
}

function singles({ singles: reasons }: Report): Content {
  const rows = reasons.map(({ reason, count, examples }) => [
    `Each is ${reason}.`,
    [instanceNames(examples), count > examples.length && ", …"],
    decimal(count),
  ]);
  return rows.length > 0 && section("Why flops stayed single", table([["Reason", "Such as", "Flops"], ...rows], 2));
}

function worstPath(analysis: Analysis): Content {
  return reportedPaths(analysis, { paths: 1 }).map((path) => folded(pathTitle(path), table(pathRows(path))));
}

function bankList(banks: readonly ProposedBank[]): Content {
  const rows = banks
    .slice(0, MOST_BANKS_LISTED)
    .map(({ name, cell, members }) => [
      html`<code>${readable(name)}</code>`,
      readable(cell),
      instanceNames(members.map((member) => readable(member.name))),
    ]);
  const title = `${banks.length > rows.length ? `The first ${decimal(rows.length)} of ` : ""}${counted(banks.length, "bank")}`;
  return rows.length > 0 && folded(title, table([["Bank", "Cell", "Members"], ...rows], 3));
}
