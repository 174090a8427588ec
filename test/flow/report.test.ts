import { createHash } from "node:crypto";
import { beforeAll, expect, test } from "vitest";
import { sumOf } from "../../server/src/base/collections";
import { manhattan, type Point } from "../../server/src/base/geometry";
import type { Proposal } from "../../server/src/flow/proposal";
import { propose, proposeParts } from "../../server/src/flow/propose";
import { histogram } from "../../server/src/flow/report/charts";
import { html } from "../../server/src/flow/report/html";
import type { Sample } from "../../server/src/flow/request";
import { pipelineSdc, usePipeline } from "./pipeline";

const { cache, pipeline } = usePipeline();
const reported: Sample[] = [];
let proposal: Proposal;

beforeAll(() => {
  const progress = (_: string, __: number, sample?: Sample) => void (sample && reported.push(sample));
  proposal = propose(pipeline(), { command: "optimize" }, { cache, progress });
});

test("convergence runs from the input to the result, and is told as it happens", () => {
  const { convergence, before, after } = proposal.report;
  expect(reported).toEqual(convergence);
  expect(convergence[0]).toMatchObject({ objective: 1, setupWorstPs: before.setupWorstPs });
  expect(convergence.at(-1)!.setupWorstPs).toBeCloseTo(after.setupWorstPs!, 1);
  expect(convergence.at(-1)!.objective).toBeCloseTo(after.totalW / before.totalW, 1);
  expect(convergence.map(({ activity }) => activity)).toEqual(
    expect.arrayContaining(["Sizing gates", "Merging flip-flops"]),
  );
});

test("every flop that stays single has a reason", () => {
  const { name } = proposal.banks[0].members[0];
  const project = pipeline({ dontTouch: name });
  const { singles, after } = propose(project, { command: "merge" }, { cache }).report;
  expect(singles).toContainEqual({ reason: "fixed or marked dont-touch", count: 1, examples: [name] });
  expect(sumOf(singles, ({ count }) => count)).toBe(after.flopsByWidth[1]);
  expect(propose(project, { command: "size" }, { cache }).report.singles).toEqual([]);
});

test("the flops of a rejected bank say so", () => {
  const [project, request] = [pipeline({}, { "pipeline.sdc": pipelineSdc(900) }), { command: "merge" } as const];
  const whole = propose(project, request, { cache });
  const [rejected, ...kept] = whole.banks;
  const choice = { banks: kept.map(({ name }) => name), resized: [], swaps: true, moves: true };
  const part = proposeParts(project, request, whole, choice, { cache });
  expect(part.report.singles).toContainEqual(
    expect.objectContaining({ reason: "in a bank that was not kept", count: rejected.members.length }),
  );
  expect(part.banks.map(({ region }) => region)).toEqual(kept.map(({ region }) => region));
});

test("a bank's common region lies within each of its flops' regions", () => {
  const { banks } = proposal;
  // A region's sides slope at 45°, so it is a box in x + y and y - x.
  const spans = (corners: readonly Point[]) =>
    [1, -1].flatMap((sign) => [-1, 1].map((end) => Math.max(...corners.map(({ x, y }) => end * (y + sign * x)))));
  expect(banks.length).toBeGreaterThan(0);
  for (const { region, members } of banks) {
    expect(region).toHaveLength(4);
    expect(manhattan(region[0], region[2])).toBeGreaterThan(0);
    for (const [side, reach] of spans(region).entries())
      expect(Math.abs(reach - Math.min(...members.map((member) => spans(member.region)[side])))).toBeLessThanOrEqual(2);
  }
});

test("report.html has every part, refers to no other file, and allows only its own style", () => {
  const page = proposal.files.get("report.html")!.toString();
  const headings = Array.from(page.matchAll(/<h2>(.*?)<\/h2>/g), ([, heading]) => heading);
  const parts = [
    "Before and after",
    "What was verified",
    "Setup slack",
    "Hold slack",
    "Power by group",
    "Flop bits by width of bank",
    "Cells by threshold",
    "Convergence",
  ];
  expect(headings).toEqual(expect.arrayContaining(parts));
  expect(page).not.toMatch(/<script|\b(src|href|style)=|url\(|NaN|undefined/);
  const digest = createHash("sha256")
    .update(/<style>([^]*)<\/style>/.exec(page)![1])
    .digest("base64");
  expect(page).toContain(`content="default-src 'none'; style-src 'sha256-${digest}'"`);
});

test("a histogram counts each endpoint once, and no bin mixes failing with passing", () => {
  const { markup } = histogram([{ label: "Now", value: [-95, -0.01, 0, 3, 9.9, 100] }]);
  const bins = Array.from(
    markup.matchAll(/mark (\w+)"[^>]*><title>Now: (.*?) ps/g),
    ([, kind, bin]) => `${kind} ${bin}`,
  );
  expect(bins).toEqual([
    "failing 1 from -100 to -90",
    "failing 1 from -10 to 0",
    "passing 3 from 0 to 10",
    "passing 1 from 100 to 110",
  ]);
});

test("markup escapes all but markup", () => {
  expect(html`<p title="${'"><b>'}">${["<i>", html`<br>`, false, 0]}</p>`.markup).toBe(
    '<p title="&#34;&#62;&#60;b&#62;">&#60;i&#62;<br>0</p>',
  );
});
