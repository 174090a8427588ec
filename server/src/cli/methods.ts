import type { Command } from "commander";
import { METHODS } from "../flow/methods";
import { aligned } from "../flow/text";
import { JSON_OPTION, print, type OutputOptions } from "./terminal";

export function addMethods(program: Command): void {
  program
    .command("methods")
    .description("list every --method of every command")
    .option(...JSON_OPTION)
    .action((options: OutputOptions) => {
      const rows = METHODS.map(({ command, name, source, summary }) => [command, name, source, summary]);
      const methods = METHODS.map(({ command, name, summary, source }) => ({ command, name, summary, source }));
      print(methods, options, () => aligned([["Command", "Method", "Source", "Summary"], ...rows], 4));
    });
}
