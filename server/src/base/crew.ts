/** Threads that share loops over columns with the caller, which never yields to its event loop. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { Worker, workerData } from "node:worker_threads";
import { ints } from "./columns";

/** Works on a range of indices. Ranges that run together must not write what another reads. */
export type Job = (first: number, end: number) => void;

/** Jobs that each thread makes for itself, from plain data whose columns are on shared memory. */
export interface Program<Data, Name extends string> {
  readonly name: string;
  jobs(data: Data): Record<Name, Job>;
}

interface Briefing {
  readonly program: string;
  readonly data: never;
  readonly control: Int32Array;
}

/** A loop is cut into parts. Whoever draws a ticket does that part, so nobody waits for a thread that is not running. */
const [TICKETS, UNFINISHED, JOB, FIRST, END, GRAIN, SLEEPERS, FAILURES] = [0, 16, 32, 33, 34, 35, 48, 49];
const CONTROL_SIZE = 64;
/** Waking a thread takes longer than most pauses between loops, so it first looks this many times. */
const SPINS = 50_000;

export class Crew<Data, Name extends string> {
  private readonly control = ints(CONTROL_SIZE);
  private readonly names: string[];
  private readonly jobs: Job[];
  private readonly workers: Worker[] = [];

  /** The build puts the workers' bundle beside the one that this code is part of. Without it, the caller works alone. */
  constructor(program: Program<Data, Name>, data: Data, threads: number, bundle = join(__dirname, "crew-worker.cjs")) {
    const jobs = program.jobs(data);
    [this.names, this.jobs] = [Object.keys(jobs), Object.values(jobs)];
    while (this.size < threads && existsSync(bundle)) {
      const worker = new Worker(bundle, { workerData: { program: program.name, data, control: this.control } });
      // One that cannot start draws no tickets.
      worker.on("error", () => undefined).unref();
      this.workers.push(worker);
    }
  }

  /** The caller included. */
  get size(): number {
    return this.workers.length + 1;
  }

  /** Returns when all of the range is done. A thread takes `grain` indices at a time. */
  run(name: Name, first: number, end: number, grain: number): void {
    const { control } = this;
    const [job, parts] = [this.names.indexOf(name), Math.ceil((end - first) / grain)];
    if (parts < 2 || this.size === 1) {
      this.jobs[job](first, end);
      return;
    }
    control.set([job, first, end, grain], JOB);
    Atomics.store(control, UNFINISHED, parts);
    Atomics.store(control, TICKETS, parts);
    if (Atomics.load(control, SLEEPERS) > 0) Atomics.notify(control, TICKETS);
    drawTickets(control, this.jobs);
    for (let spins = 0, left; (left = Atomics.load(control, UNFINISHED)) > 0; spins++)
      if (spins > SPINS) Atomics.wait(control, UNFINISHED, left, 0.05);
    if (Atomics.load(control, FAILURES) > 0) throw new Error(`the job ${name} failed on a worker thread`);
  }

  dismiss(): void {
    for (const worker of this.workers.splice(0)) void worker.terminate();
  }
}

/** The worker's side. It never returns. */
export function joinCrew(programs: readonly Program<never, string>[]): void {
  const { program, data, control } = workerData as Briefing;
  const jobs = programs.filter(({ name }) => name === program).flatMap((each) => Object.values(each.jobs(data)));
  try {
    for (;;) {
      drawTickets(control, jobs);
      awaitTickets(control);
    }
  } finally {
    Atomics.add(control, FAILURES, 1);
    Atomics.sub(control, UNFINISHED, 1);
  }
}

/** The loop cannot end while a ticket is held, so its bounds are safe to read only then. */
function drawTickets(control: Int32Array, jobs: readonly Job[]): void {
  for (let ticket; (ticket = Atomics.sub(control, TICKETS, 1)) > 0; Atomics.sub(control, UNFINISHED, 1)) {
    const first = control[FIRST] + (ticket - 1) * control[GRAIN];
    jobs[control[JOB]](first, Math.min(first + control[GRAIN], control[END]));
  }
}

function awaitTickets(control: Int32Array): void {
  for (let spins = 0, tickets; (tickets = Atomics.load(control, TICKETS)) <= 0; spins++) {
    if (spins < SPINS) continue;
    Atomics.add(control, SLEEPERS, 1);
    Atomics.wait(control, TICKETS, tickets);
    Atomics.sub(control, SLEEPERS, 1);
  }
}
