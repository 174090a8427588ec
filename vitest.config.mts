import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const MINUTE = 60_000;

const UNIT = {
  testTimeout: 2 * MINUTE,
  hookTimeout: 2 * MINUTE,
  // They come as hundreds of modules.
  deps: { optimizer: { ssr: { enabled: true, include: ["chevrotain", "zod"] } } },
};
const OTHER_SUITES = ["test/corpus/**", "test/editor/**", "test/views/**"];
/** These replace modules, streams or the environment. */
const MOCKING = ["flow/output", "formats/project", "lsp/editing", "power/report", "session/live-design"].map(
  (name) => `test/${name}.test.ts`,
);

/** Vitest takes a small file for a quick one, and would leave the longest to run last, on one core. */
class OptimisersFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = (file: TestSpecification): number => (file.moduleId.endsWith("corpus/optimize.test.ts") ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    // The default keeps a core free, which halves the speed of a machine with two.
    maxWorkers: "100%",
    sequence: { sequencer: OptimisersFirst },
    projects: [
      // Without isolation, files share loaded modules and compiled code, which saves a third of the time.
      {
        test: {
          ...UNIT,
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: [...OTHER_SUITES, ...MOCKING],
          isolate: false,
        },
      },
      { test: { ...UNIT, name: "unit-mocking", include: MOCKING } },
      { test: { name: "corpus", include: ["test/corpus/*.test.ts"], testTimeout: 10 * MINUTE } },
      {
        test: {
          name: "editor",
          include: ["test/{editor,views}/*.test.ts"],
          testTimeout: 10 * MINUTE,
          hookTimeout: 5 * MINUTE,
          fileParallelism: false,
        },
      },
    ],
  },
});
