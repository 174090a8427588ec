import { beforeAll, describe, expect, test } from "vitest";
import { WorkDoneProgress } from "vscode-languageserver/node";
import type { News } from "../../client/src/webview/messages";
import { sortedBy } from "../../server/src/base/collections";
import { boundingBox, centre, manhattan, overlapArea, type Box, type Point } from "../../server/src/base/geometry";
import type { Offer, Page } from "../../server/src/lsp/protocol";
import { eventually } from "../lsp/client";
import { coloursAt, fitted, isCool, isViolet, isWarm } from "./canvas";
import { DIE, WIDE } from "./example";
import type { Views } from "./project";

export function preview(views: Views): void {
  describe("a proposal", () => {
    let offer: Offer;
    let news: News[];
    const running: Promise<Page>[] = [];
    /** Clear of the lines that meet in its middle. */
    const inside = ({ x0, y0 }: Box) => ({ x: x0 + 500, y: y0 + 500 });

    beforeAll(async () => {
      const { client } = views;
      client.connection.onProgress(WorkDoneProgress.type, "job", () =>
        running.push(client.ask("slackline/report", { of: "run" })),
      );
      offer = await client.ask("slackline/propose", { request: { command: "merge" }, workDoneToken: "job" });
      news = [{ kind: "proposal", proposal: { ...offer, run: "1", serial: 1, canApply: true } }];
    });

    test("has its banks drawn where it puts them, and nowhere else", async () => {
      const stage = await views.open("layout", news);
      const pixelOf = await fitted(stage, DIE);
      const banks = offer.banks.map(({ box }) => box!);
      const clear = WIDE.filter(({ box }) => banks.every((bank) => overlapArea(box, bank) === 0));
      const coloursOf = (points: Point[]) => coloursAt(stage, points.map(pixelOf));
      // The line of a merge or a move may cross one corner.
      const [lower, upper] = [
        await coloursOf(banks.map(inside)),
        await coloursOf(banks.map(({ x1, y1 }) => ({ x: x1 - 500, y: y1 - 500 }))),
      ];
      expect(banks.filter((_, at) => !isViolet(lower[at]) && !isViolet(upper[at]))).toEqual([]);
      const elsewhere = await coloursOf(clear.map(({ middle }) => middle));
      expect(elsewhere.filter(isViolet).length / elsewhere.length).toBeLessThan(0.1);
      expect(await stage.page.locator("header").innerText()).toContain(`into ${banks.length} banks`);
      await stage.screenshot("preview-before");
    });

    test("shows the design after it, with the slacks that it would have", async () => {
      const stage = await views.open("layout", news);
      const pixelOf = await fitted(stage, DIE);
      const failing = WIDE.filter(({ slackPs }) => slackPs < 0).map(({ middle }) => pixelOf(middle));
      expect((await coloursAt(stage, failing)).some(isWarm)).toBe(true);
      await stage.page.getByRole("button", { name: "After" }).click();
      expect(offer.report.after.setupWorstPs).toBeGreaterThan(0);
      await eventually(async () => (await coloursAt(stage, failing)).some(isWarm)).toBe(false);
      expect(
        (
          await coloursAt(
            stage,
            offer.banks.map(({ box }) => pixelOf(centre(box!))),
          )
        ).every(isCool),
      ).toBe(true);
    });

    test("opens a bank with its flops and regions at a click, and lets it be rejected", async () => {
      const stage = await views.open("layout", news, { theme: "light" });
      const { page } = stage;
      const pixelOf = await fitted(stage, DIE);
      const clearOfCard = offer.banks.filter(({ box }) => box!.x1 < DIE.x1 / 2);
      const [{ name, box, members, region }] = sortedBy(
        clearOfCard,
        ({ region: [a, b, c] }) => -Math.min(manhattan(a, b), manhattan(b, c)),
      );
      await page.mouse.click(pixelOf(centre(box!)).x, pixelOf(centre(box!)).y);
      await page.getByRole("heading", { name }).waitFor();
      expect(await page.locator(".members button").allInnerTexts()).toEqual(members.map((member) => member.name));
      await page.mouse.move(0, 0);
      await stage.screenshot("preview-regions");
      const middle = centre(boundingBox(region));
      const within = region.map(({ x, y }) => ({ x: (x + middle.x) / 2, y: (y + middle.y) / 2 }));
      const tints = (await coloursAt(stage, within.map(await fitted(stage, DIE)))).map(([red, green]) => red - green);
      // A flop's name or line may cross one of them.
      expect(tints.filter((tint) => tint > 20).length).toBeGreaterThan(2);

      await page.getByRole("button", { name: "Reject" }).click();
      await eventually(() => stage.wishes.at(-1)).toEqual({ kind: "judge", bank: name, isAccepted: false });
      await stage.post({ kind: "verdicts", verdicts: { rejected: [name], areVerified: false } });
      await page.getByText("1 bank rejected").waitFor();
      await page.getByRole("button", { name: "Close" }).click();
      expect((await coloursAt(stage, [(await fitted(stage, DIE))(inside(box!))])).some(isViolet)).toBe(false);
      await page.locator(".surface").press("]");
      await page.getByRole("heading", { name: offer.banks[0].name }).waitFor();
      await stage.screenshot("preview-bank");
    });

    test("has a report that grows while it is made, and whose names lead to the netlist", async () => {
      const pages = await Promise.all(running);
      const stage = await views.open("report", [{ kind: "page", page: pages[0] }]);
      const dots = [];
      for (const page of [pages[pages.length >> 1], pages.at(-1)!]) {
        await stage.post({ kind: "page", page });
        await stage.settle();
        dots.push(await stage.page.locator("svg").first().locator("circle").count());
      }
      expect(dots[0]).toBeGreaterThan(0);
      expect(dots[1]).toBeGreaterThan(dots[0]);
      expect(dots[1]).toBe(offer.report.convergence.length);

      await stage.post({ kind: "page", page: await views.client.ask("slackline/report", { of: "proposal" }) });
      const [flop] = offer.report.singles[0].examples;
      await stage.page.getByRole("link", { name: flop }).click();
      await eventually(() => stage.wishes).toMatchObject([{ kind: "reveal", subject: { names: [flop] } }]);
    });
  });
}
