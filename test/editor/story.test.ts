/** The stories share one VS Code, which is slow to start, and each has a window of its own. */

import { afterAll, beforeAll, describe } from "vitest";
import { ifLong } from "../support/needs";
import { CodeServer, hasVsCode } from "./code-server";
import { editing } from "./editing";
import { firstMinute } from "./first-minute";
import { gzipped } from "./gzipped";
import { optimising } from "./optimising";
import { viewing } from "./viewing";

describe.runIf(hasVsCode())("in VS Code", () => {
  const vscode = new CodeServer();
  beforeAll(() => vscode.start());
  afterAll(() => vscode.stop());

  for (const story of [firstMinute, editing, viewing, optimising, ...ifLong(gzipped)]) story(vscode);
});
