import { NONE } from "./columns";

/**
 * For each row of a matrix with no fewer columns, its own column, so that the costs add up to the least. The Hungarian
 * method of Kuhn, 1955: each row joins along the shortest augmenting path under the columns' potentials.
 */
export function leastAssignment(costs: readonly (readonly number[])[]): number[] {
  const count = costs.at(0)?.length ?? 0;
  const filled = <Value>(value: Value): Value[] => new Array<Value>(count).fill(value);
  const [potentials, owners] = [filled(0), filled<number>(NONE)];
  for (const [row, own] of costs.entries()) {
    const distances = own.map((cost, column) => cost - potentials[column]);
    const [previous, isReached] = [filled<number>(NONE), filled(false)];
    let last: number = NONE;
    do {
      const from = last;
      last = NONE;
      for (let column = 0; column < count; column++) {
        if (isReached[column]) continue;
        if (from !== NONE) {
          const rival = costs[owners[from]];
          const through = distances[from] + rival[column] - potentials[column] - rival[from] + potentials[from];
          if (through < distances[column]) [distances[column], previous[column]] = [through, from];
        }
        if (last === NONE || distances[column] < distances[last]) last = column;
      }
      isReached[last] = true;
    } while (owners[last] !== NONE);
    for (let column = 0; column < count; column++)
      if (isReached[column]) potentials[column] += distances[column] - distances[last];
    for (let column = last; column !== NONE; column = previous[column])
      owners[column] = previous[column] === NONE ? row : owners[previous[column]];
  }
  return costs.map((_, row) => owners.indexOf(row));
}
