import { describe, expect, test } from "vitest";
import { coneOf } from "../../client/src/webview/messages";
import { LATE } from "../../server/src/design/lanes";
import { worstPaths } from "../../server/src/timing/paths";
import { eventually } from "../lsp/client";
import { analysis } from "./example";
import type { Views } from "./project";
import type { Stage } from "./stage";

const gatesOn = ({ page }: Stage) =>
  page.locator(".gate").evaluateAll((gates) => gates.map(({ ariaLabel }) => ariaLabel));

export function schematic(views: Views): void {
  describe("the schematic", () => {
    test("has the worst path's gates and delays, none on another, and each leads to its line", async () => {
      const stage = await views.open("schematic", [{ kind: "schematic", subject: { kind: "path", check: "setup" } }]);
      const { netlist } = analysis.design;
      const { points } = worstPaths(analysis, LATE, 1)[0];
      const names = [...new Set(points.map(({ pin }) => netlist.instanceNames[netlist.pinInstance[pin]]))];
      const delays = points.flatMap(({ pin, arrivalPs }, at) =>
        netlist.pinDrives[pin] ? `+${(arrivalPs - points[at - 1].arrivalPs).toFixed(1)}` : [],
      );
      expect(await gatesOn(stage)).toEqual(names);
      expect(await stage.page.locator(".delay").allTextContents()).toEqual(delays);
      const rooms = await stage.page
        .locator(".room")
        .evaluateAll((all) => all.map((room) => room.getBoundingClientRect().toJSON()));
      const overlap = (a: DOMRect, b: DOMRect) =>
        a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      expect(rooms.some((a) => rooms.some((b) => overlap(a, b)))).toBe(false);

      await stage.page.getByRole("link", { name: names[2], exact: true }).click();
      await eventually(() => stage.wishes).toMatchObject([
        { kind: "reveal", subject: { kind: "instance", names: [names[2]] } },
      ]);
      await stage.post({ kind: "cursor", subject: { kind: "pin", names: [`${names[3]}/A`] } });
      await eventually(() => stage.page.locator(".current").getAttribute("aria-label")).toBe(names[3]);
      await stage.screenshot("schematic-path");
    });

    test("of a cone grows by a level, and starts anew from a gate that is clicked twice", async () => {
      const subject = coneOf({ kind: "pin", names: ["tap3/product_reg[13]/D"] }, "in");
      const stage = await views.open("schematic", [{ kind: "schematic", subject }], { theme: "light" });
      const near = await gatesOn(stage);
      await stage.page.getByRole("button", { name: "One level more" }).click();
      await eventually(async () => (await gatesOn(stage)).length).toBeGreaterThan(near.length);
      expect(await gatesOn(stage)).toEqual(expect.arrayContaining(near));
      await stage.screenshot("schematic-cone");
      await stage.page.getByRole("link", { name: near[2]!, exact: true }).dblclick();
      await stage.page.getByRole("heading", { name: `Fan-in of ${near[2]}` }).waitFor();
    });
  });
}
