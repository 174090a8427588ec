import { expect, test } from "vitest";
import { Ticks } from "../../client/src/assist/ticks";
import type { Offer } from "../../server/src/lsp/protocol";

const WHOLE = { banks: [{ name: "a" }, { name: "b" }], resized: [{ name: "a" }] } as unknown as Offer;

test("ticks count as verified only while they are those that were last checked", async () => {
  const ticks = new Ticks(WHOLE);
  expect(ticks.areVerified).toBe(true);
  ticks.set("banks", ["a"], false);
  ticks.set("moves", [""], false);
  expect(ticks.choice).toEqual({ banks: ["b"], resized: ["a"], swaps: true, moves: false, skews: true });
  await expect(ticks.verify(() => Promise.reject(new Error("refused")))).rejects.toThrow("refused");
  expect(ticks.areVerified).toBe(false);

  const verifying = ticks.verify(() => Promise.resolve(WHOLE));
  ticks.set("banks", ["b"], false);
  await verifying;
  expect(ticks.areVerified).toBe(false);
  ticks.set("banks", ["b"], true);
  expect(ticks.areVerified).toBe(true);
});
