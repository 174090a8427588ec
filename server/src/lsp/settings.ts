import { z } from "zod";
import { PIN_FIGURES } from "../ide/views";
import type { Context } from "./context";

/** People type these by hand, and one that is wrong keeps its default. A run says what is wrong with `bankNames`. */
const hints = z.object({ pins: z.enum(["none", ...PIN_FIGURES]).catch("none"), changes: z.boolean().catch(true) });
const merge = z.object({
  unclocked: z.boolean().catch(false),
  acrossModules: z.boolean().catch(false),
  bankNames: z.string().min(1).catch("compact"),
});
const schema = z.object({ hints: hints.catch(hints.parse({})), merge: merge.catch(merge.parse({})) });
const DEFAULTS = schema.parse({});

type Settings = z.infer<typeof schema>;

/** The section "slackline" of what the editor last sent. A connection has one follower, so it tells the workspace too. */
export function followSettings({ connection, workspace }: Context, onChange: () => void): () => Settings {
  let settings = DEFAULTS;
  connection.onDidChangeConfiguration((params) => {
    settings = z.object({ slackline: schema }).safeParse(params.settings).data?.slackline ?? DEFAULTS;
    workspace.setMergeRules(settings.merge);
    onChange();
  });
  return () => settings;
}
