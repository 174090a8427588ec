import { expect, test } from "vitest";
import { leastAssignment } from "../../server/src/base/assignment";
import { permutations, range, sumOf } from "../../server/src/base/collections";
import { Random } from "../../server/src/base/random";

test("an assignment is as cheap as the best of all orders, with spare columns and ties too", () => {
  const random = new Random(3);
  for (const trial of range(200)) {
    const columns = 1 + (trial % 6);
    const rows = 1 + Math.floor(random.next() * columns);
    const costs = range(rows).map(() => range(columns).map(() => Math.floor(random.next() * 12)));
    const costOf = (order: readonly number[]) => sumOf(costs.entries(), ([row, own]) => own[order[row]]);
    const chosen = leastAssignment(costs);
    expect(new Set(chosen).size).toBe(rows);
    expect(costOf(chosen)).toBe(Math.min(...Array.from(permutations(range(columns)), costOf)));
  }
});
