/**
 * Runs a task now, or once more after the run that is under way, however often it is called meanwhile. The task must
 * deal with its own failures.
 */
export function coalescing(task: () => Promise<void>): () => Promise<void> {
  let [running, next]: (Promise<void> | undefined)[] = [];
  const start = (): Promise<void> => {
    next = undefined;
    return (running = task().finally(() => (running = undefined)));
  };
  return () => next ?? (running ? (next = running.then(start)) : start());
}
