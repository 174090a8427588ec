/** SDC is Tcl: reading it means running it, with commands that find objects and commands that constrain them. */

import type { Place, SourceFile } from "../../base/source";
import type { Constraints } from "../../design/constraints";
import type { InstanceId } from "../../design/ids";
import type { Input, Opener } from "../grammar";
import type { Command, Commands } from "../tcl/interpreter";
import { Options } from "../tcl/options";
import { Code } from "../tcl/parser";
import { Sandbox, checkScript } from "../tcl/sandbox";
import { CHECK_COMMANDS } from "./check-commands";
import { CLOCK_COMMANDS } from "./clock-commands";
import { collectionCommands } from "./collection-commands";
import { DERATE_COMMANDS } from "./derate-commands";
import { DESIGN_COMMANDS } from "./design-commands";
import { DISABLING_COMMANDS } from "./disabling-commands";
import { EXCEPTION_COMMANDS } from "./exception-commands";
import { ignoredCommands } from "./ignored-commands";
import { LATENCY_COMMANDS } from "./latency-commands";
import { LIMIT_COMMANDS } from "./limit-commands";
import type { Lookup } from "./lookups";
import { PORT_COMMANDS } from "./port-commands";
import { queryCommands } from "./query-commands";
import { Reading, Unsupported, type Setters, type Subject } from "./reading";
import { pinnedFlops, type Reference } from "./references";
import type { Naming } from "./selector";
import { WIRE_LOAD_COMMANDS } from "./wire-load-commands";

export const SETTERS: Setters = {
  ...CHECK_COMMANDS,
  ...CLOCK_COMMANDS,
  ...DERATE_COMMANDS,
  ...DESIGN_COMMANDS,
  ...DISABLING_COMMANDS,
  ...EXCEPTION_COMMANDS,
  ...LATENCY_COMMANDS,
  ...LIMIT_COMMANDS,
  ...PORT_COMMANDS,
  ...WIRE_LOAD_COMMANDS,
};

export interface SdcContext extends Subject, Opener {}

export interface SdcReading {
  readonly constraints: Constraints;
  /** The listed files, and all that they source. */
  readonly files: readonly SourceFile[];
  /** Instances named in a way that could not be rewritten if they were merged. */
  readonly pinned: ReadonlySet<InstanceId>;
  readonly references: readonly Reference[];
  /** In the order in which they were made. */
  readonly lookups: readonly Lookup[];
  /** By name, the command that created each clock. */
  readonly clockPlaces: ReadonlyMap<string, Place>;
  /** Whether the constraints could come out differently after a resize. */
  readonly dependsOnSizes: boolean;
  /** The unit of time and the way of naming in which a command after the last would be read. */
  readonly ending: { readonly timePs: number; readonly naming: Naming };
  /** What it takes to read the files again. */
  readonly listed: readonly SourceFile[];
  readonly context: SdcContext;
}

export function readSdc(listed: readonly SourceFile[], context: SdcContext): SdcReading {
  const reading = new Reading(context, context.diagnostics);
  const commands = [queryCommands, collectionCommands, constraintCommands, ignoredCommands].map((table) =>
    table(reading),
  );
  const sandbox = new Sandbox(context, commands);
  for (const file of listed) sandbox.runFile(file);
  reading.finish();
  const { constraints, references, lookups, clockPlaces } = reading;
  const pinned = new Set([...reading.pinned, ...pinnedFlops(references, context.netlist)]);
  const dependsOnSizes = reading.finder.hasAskedForSizes;
  return {
    constraints,
    files: [...sandbox.files.values()],
    pinned,
    references,
    lookups,
    clockPlaces,
    dependsOnSizes,
    ending: { timePs: reading.units.timePs, naming: reading.naming },
    listed,
    context,
  };
}

/** Checks what can be checked without a design: braces, brackets and quotes. */
export function checkSdcSyntax({ source, diagnostics }: Input): void {
  checkScript(Code.ofFile(source), diagnostics);
}

function constraintCommands(reading: Reading): Commands {
  return Object.fromEntries(
    Object.entries(SETTERS).map(([name, [known, set]]): [string, Command] => [
      `${name}: ?argument...?`,
      (call) => {
        try {
          set(reading, new Options(call, known));
        } catch (error) {
          if (!(error instanceof Unsupported)) throw error;
          reading.skip(call, error.message);
        }
        return "";
      },
    ]),
  );
}
