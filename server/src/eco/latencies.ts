/** Delayed clocks as `set_clock_latency` commands, at the end of the SDC. */

import { getOrCreate } from "../base/collections";
import { Refusal } from "../base/diagnostics";
import type { SourceFile } from "../base/source";
import { EARLY, FALL, LATE, RISE, lane, type Lanes } from "../design/lanes";
import type { Project } from "../formats/project/loader";
import type { SdcReading } from "../formats/sdc/reader";
import { FULL_NAMES } from "../formats/sdc/selector";
import type { PinLatency } from "../timing/skews";
import type { FileEdit } from "./edit";
import { bracedNames } from "./sdc";

const HEADING = "# Clock latencies scheduled by Slackline. The clock tree must be built to meet them.";
/** Enough for any schedule, and few enough to hide the rounding of a sum. */
const DIGITS = 12;

/** Adds each corner's latencies to the last file that it lists, where they replace what it has said of those pins. */
export function withLatencies(
  edits: readonly FileEdit[],
  { cornerTexts, design }: Project,
  byCorner: readonly (readonly PinLatency[])[],
): FileEdit[] {
  const endings = new Map<string, string>();
  for (const [corner, latencies] of byCorner.entries()) {
    const { sdc } = cornerTexts[corner];
    const last = sdc.listed.at(-1);
    if (!last || latencies.length === 0) continue;
    const commands = latencies.flatMap((latency) => {
      const pin = `[get_pins ${bracedNames([design.netlist.pinName(latency.pin)])}]`;
      return latencyArguments(latency, sdc.ending.timePs).map((words) => `set_clock_latency ${words} ${pin}`);
    });
    const ending = appended(last, [HEADING, ...toFullNames(sdc), ...commands]);
    if (getOrCreate(endings, last.path, () => ending) !== ending)
      throw new Refusal(`The corners would need different latencies in ${last.path}; give each a file of its own`);
  }
  return edits.map((edit) => {
    const [text, { size }] = [endings.get(edit.source.path), edit.source];
    return text === undefined ? edit : { ...edit, patches: [...edit.patches, { start: size, end: size, text }] };
  });
}

/** The options and the value of each command that it takes: one, unless the lanes differ. */
export function latencyArguments({ clock, lanes }: PinLatency, timePs: number): string[] {
  const forClock = clock ? [`-clock [get_clocks ${bracedNames([clock.name])}]`] : [];
  return distinctLanes(lanes).map(([flags, ps]) =>
    [...forClock, ...flags, String(Number((ps / timePs).toPrecision(DIGITS)))].join(" "),
  );
}

function distinctLanes(lanes: Lanes): [flags: string[], ps: number][] {
  if (new Set(lanes).size === 1) return [[[], lanes[0]]];
  return ([EARLY, LATE] as const).flatMap((mode): [string[], number][] => {
    const [flag, rise, fall] = [mode === LATE ? "-max" : "-min", lanes[lane(mode, RISE)], lanes[lane(mode, FALL)]];
    if (rise === fall) return [[[flag], rise]];
    return [
      [[flag, "-rise"], rise],
      [[flag, "-fall"], fall],
    ];
  });
}

/** The commands after which names count from the top, and have slashes. */
function toFullNames({ ending: { naming } }: SdcReading): string[] {
  return [
    ...(naming.prefix === FULL_NAMES.prefix ? [] : ["current_instance"]),
    ...(naming.separator === FULL_NAMES.separator ? [] : ["set_hierarchy_separator /"]),
  ];
}

/** A blank line comes first, which also ends a last line that is continued. */
function appended(source: SourceFile, lines: readonly string[]): string {
  const isEnded = source.text(Math.max(0, source.size - 1), source.size) === "\n";
  return [...(isEnded ? [] : [""]), "", ...lines, ""].join(source.lineEnd);
}
