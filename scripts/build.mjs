// Bundles Slackline into dist/, or into the folder given as the only argument.

import { chmodSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";

const root = resolve(import.meta.dirname, "..");
const outdir = resolve(process.argv[2] ?? join(root, "dist"));

/** The server looks for its workers beside its own bundle, by these names. */
const NODE_PROGRAMS = {
  cli: "server/src/cli/main.ts",
  server: "server/src/lsp/main.ts",
  "analysis-worker": "server/src/session/analysis-worker.ts",
  "advice-worker": "server/src/session/advice-worker.ts",
  "job-worker": "server/src/session/job-worker.ts",
  "crew-worker": "server/src/sizing/crew-worker.ts",
  extension: "client/src/extension.ts",
};
const WEB_PAGES = ["layout", "schematic", "report"];

/** CommonJS has no `import.meta`, which some dependencies use. */
const PRELUDE = '"use strict"; const importMetaUrl = require("node:url").pathToFileURL(__filename).href;';

/** Node compiles all of a bundle before it runs any, and these would be a third of the command's. */
const STAND_INS = [
  // The language server has a bundle of its own.
  { filter: /^\.\.\/lsp\/server$/, contents: 'export const serve = () => require("./server.cjs");' },
  // Zod's messages in every language. It imports the English ones by themselves.
  { filter: /^\.\.\/locales\/index\.js$/, contents: "export {};" },
];

const standIns = {
  name: "stand-ins",
  setup(build) {
    for (const { filter, contents } of STAND_INS) {
      build.onResolve({ filter }, ({ path }) => ({ path, namespace: "stand-in" }));
      build.onLoad({ filter, namespace: "stand-in" }, () => ({ contents }));
    }
  },
};

function bundle([name, path], options) {
  const common = { absWorkingDir: root, outdir, bundle: true, logLevel: "warning" };
  return build({ ...common, entryPoints: { [name]: path }, ...options });
}

const forNode = (name) => ({
  platform: "node",
  target: "node20",
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  external: ["vscode", "./server.cjs"],
  plugins: [standIns],
  // Names stay, for stack traces and profiles.
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
  // The main entry of jsonc-parser is UMD, whose requires a bundler cannot follow.
  mainFields: ["module", "main"],
  define: { "import.meta.url": "importMetaUrl" },
  banner: { js: name === "cli" ? `#!/usr/bin/env node\n${PRELUDE}` : PRELUDE },
});

try {
  await Promise.all([
    ...Object.entries(NODE_PROGRAMS).map((entry) => bundle(entry, forNode(entry[0]))),
    ...WEB_PAGES.map((name) =>
      bundle([name, `client/src/webview/${name}/main.ts`], { format: "iife", target: "es2022", minify: true }),
    ),
  ]);
} catch (error) {
  // esbuild has already printed the errors that it lists.
  if (!error.errors) throw error;
  process.exit(1);
}
chmodSync(join(outdir, "cli.cjs"), 0o755);
