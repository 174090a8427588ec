/** The webviews in Chromium, on a real language server. */

import { cpSync, mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe } from "vitest";
import { useBuiltServer } from "../lsp/client";
import { EXAMPLE } from "../session/example";
import { hasProgram } from "../support/needs";
import { hostileNames } from "./hostile-names";
import { layout } from "./layout";
import { preview } from "./preview";
import { Views } from "./project";
import { schematic } from "./schematic";

describe.runIf(hasProgram("chromium"))("in a browser", () => {
  useBuiltServer();

  describe("on the example", () => {
    const views = new Views(() => {
      const folder = realpathSync(mkdtempSync(join(tmpdir(), "slackline-")));
      cpSync(EXAMPLE, folder, { recursive: true });
      return folder;
    });
    for (const suite of [layout, schematic, preview]) suite(views);
  });

  hostileNames();
});
