import { sortedBy } from "../base/collections";
import type { Netlist } from "../design/netlist";
import { drivesOf, type Drive } from "./drives";
import type { BankType, Partition, Single } from "./partitions";
import type { Savings } from "./savings";

/** A partition of two or more, with the banks that are worth offering to it, the cheapest drive first. */
export interface Task extends Partition {
  readonly drives: readonly Drive[];
}

/** A flop may be in several, so those come first that could save most for each of their flops. */
export function tasksOf(partitions: readonly Partition[], savings: Savings): Task[] {
  const tasks = partitions
    .filter(({ flops }) => flops.length > 1)
    .map((partition) => ({
      ...partition,
      drives: drivesOf(partition.family, (type) => savings.perBit(partition.flops[0], type)),
    }));
  return sortedBy(tasks, (task) => -savings.saving(task.flops[0], cheapestType(task)));
}

export function cheapestType({ drives }: Task): BankType {
  return drives[0][0][0];
}

/** What is left to do of a task. A run is broken where a flop is gone. */
export function remainderOf(task: Task, { removed }: Netlist): Task {
  const flops = task.flops.filter(({ instance }) => !removed[instance]);
  const runs = task.runs?.flatMap((run) => {
    const pieces: Single[][] = [[]];
    for (const flop of run) {
      if (removed[flop.instance]) pieces.push([]);
      else pieces[pieces.length - 1].push(flop);
    }
    return pieces.filter(({ length }) => length > 1);
  });
  return { ...task, flops, runs };
}
