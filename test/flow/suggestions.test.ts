import { expect, test } from "vitest";
import { suggestMerges } from "../../server/src/flow/suggestions";
import { Analysis } from "../../server/src/timing/analysis";
import { usePipeline } from "./pipeline";

const { pipeline } = usePipeline();

test("no flop is in two suggestions, though the library has several drives", () => {
  const flops = suggestMerges(new Analysis(pipeline().design)).flatMap(({ members }) => members);
  expect(flops.length).toBeGreaterThan(0);
  expect(new Set(flops).size).toBe(flops.length);
});
