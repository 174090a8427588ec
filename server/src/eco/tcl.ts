/** The net effect of a journal as a Tcl script for another tool. */

import { NONE } from "../base/columns";
import { Refusal } from "../base/diagnostics";
import { readable } from "../base/source";
import type { Design } from "../design/design";
import type { InstanceId, PinId } from "../design/ids";
import type { Journal } from "../design/journal";
import type { Netlist } from "../design/netlist";
import { ORIENTATIONS, UNPLACED, type Spot } from "../design/placement";
import type { Project } from "../formats/project/loader";
import type { PinLatency } from "../timing/skews";
import { DIALECTS, type Dialect, type Procedures } from "./dialects";
import { latencyArguments } from "./latencies";
import { netEffect, type Heir, type NetEffect, type Original, type Swapped, type Tie } from "./net-effect";

/** OpenAccess's names, which all the tools take. */
const ORIENTATION_NAMES = { N: "R0", S: "R180", W: "R90", E: "R270", FN: "MY", FS: "MX", FW: "MXR90", FE: "MYR90" };

/**
 * A script that turns the input design, loaded and linked, into the result. Names have the netlist's own bytes.
 * `latencies` are those of the first corner.
 */
export function ecoTcl(
  { design, cornerTexts }: Project,
  journal: Journal,
  dialect: Dialect = "openroad",
  effect = netEffect(journal),
  latencies: readonly PinLatency[] = [],
): Buffer {
  const script = new Script(design, DIALECTS[dialect]);
  const sections = [...script.sections(effect), ...script.latencies(latencies, cornerTexts[0].sdc.ending.timePs)];
  return Buffer.from(`${sections.join("\n\n")}\n`, "latin1");
}

class Script {
  private readonly netlist: Netlist;

  constructor(
    private readonly design: Design,
    private readonly procedures: Procedures,
  ) {
    this.netlist = design.netlist;
  }

  sections({ resized, swapped, moved, added, ties, reversed, fillers }: NetEffect): string[] {
    const { netlist, procedures } = this;
    const { placement } = this.design;
    const section = (definition: string | undefined, lines: readonly string[], separator = "\n"): string[] =>
      lines.length > 0 ? [definition ?? [], lines.join(separator)].flat() : [];
    const [resize, resizeDefinition] = procedures.resize;
    // No tool resizes to a cell with other pins, or another function, so such a gate is made anew.
    const remade = new Set(reversed.map(({ instance }) => instance));
    const gates = reversed.map((gate): Heir => ({
      instance: gate.instance,
      cell: netlist.cell(gate.instance),
      members: [gate],
      replaces: netlist.pinsOf(gate.instance).map((pin) => [pin]),
    }));
    const resizes = resized
      .filter(({ instance }) => !remade.has(instance))
      .map(({ instance }) => command(resize, this.pathOf(instance), netlist.cell(instance).name));
    const placed = new Set([...moved, ...added, ...gates].map(({ instance }) => instance));
    const placings = [...placed].flatMap((instance) =>
      placement && placement.status[instance] !== UNPLACED
        ? command("eco_place", this.pathOf(instance), ...this.where(placement.spot(instance)))
        : [],
    );
    const fillings = [
      ...fillers.removed.map((filler) => command("eco_unfill", this.pathOf(filler))),
      ...fillers.added.map(({ name, model, spot }) =>
        command("eco_fill", name, netlist.cell(model).name, ...this.where(spot)),
      ),
    ];
    return [
      `# Replays Slackline's changes to ${netlist.top}. Source it in ${procedures.tools}, with the input design loaded.`,
      ...section(resizeDefinition, resizes),
      ...(swapped.length + added.length > 0 ? [procedures.connect] : []),
      ...section(
        procedures.swap,
        swapped.map((gate) => this.swapping(gate)),
      ),
      ...section(procedures.merge, this.mergings([...added, ...gates]), "\n\n"),
      ...section(
        procedures.tie,
        ties.map((tie) => this.tying(tie)),
      ),
      ...section(procedures.place, placings),
      ...section(procedures.fill, fillings),
      ...(added.length + fillers.added.length > 0 ? [procedures.supplies] : []),
    ];
  }

  latencies(latencies: readonly PinLatency[], timePs: number): string[] {
    const { netlist, design } = this;
    if (latencies.length === 0) return [];
    const lines = latencies.flatMap((latency) => {
      const pin = `${this.pathOf(netlist.pinInstance[latency.pin])}/${netlist.cellPin(latency.pin)?.name ?? ""}`;
      return latencyArguments(latency, timePs).map((words) => `${command("eco_latency", pin)} ${words}`);
    });
    const corner = design.corners.length > 1 ? ` They are those of corner ${design.corners[0].name}.` : "";
    return [
      `# Clock latencies, in units of ${timePs} ps, for after the SDC is read.${corner}\n${this.procedures.latency}`,
      lines.join("\n"),
    ];
  }

  private swapping({ instance, cell: { pins }, order }: Swapped): string {
    const { netlist } = this;
    const pairs = order.flatMap((taker, old) =>
      taker === old || netlist.pinNet[netlist.pinOf(instance, taker)] === NONE
        ? []
        : command(pins[taker].name, pins[old].name),
    );
    return `${command("eco_swap", this.pathOf(instance))} {${pairs.join(" ")}}`;
  }

  /** A member goes with the last of those that take nets from it. */
  private mergings(heirs: readonly Heir[]): string[] {
    const { instanceNames } = this.netlist;
    const lastUse = new Map(
      heirs.flatMap(({ members }, at) => members.map(({ instance }) => [instanceNames[instance], at] as const)),
    );
    return heirs.map((heir, at) => {
      const name = instanceNames[heir.instance];
      if ((lastUse.get(name) ?? at) > at)
        throw new Refusal(`${readable(name)} would be made before its namesake has gone`);
      return this.merging(
        heir,
        heir.members.filter(({ instance }) => lastUse.get(instanceNames[instance]) === at),
      );
    });
  }

  private merging({ instance, cell, members, replaces }: Heir, leaving: readonly Original[]): string {
    const { netlist } = this;
    const isWired = (pin: PinId): boolean =>
      netlist.pinNet[pin] !== NONE && netlist.netNames[netlist.pinNet[pin]] !== "";
    const pairs = cell.pins.flatMap(({ name, index }) => {
      const old = replaces[index].at(0) ?? NONE;
      const member = members.find((each) => each.instance === netlist.pinInstance[old]);
      if (!member || !isWired(old)) return [];
      return command(name, `${this.pathOf(member.instance)}/${member.cell.pins[netlist.pinIndex(old)].name}`);
    });
    const block = (lines: readonly string[]): string => `{\n${lines.map((line) => `  ${line}\n`).join("")}}`;
    const memberNames = leaving.map((member) => tclWord(this.pathOf(member.instance)));
    return `${command("eco_merge", this.pathOf(instance), cell.name)} ${block(memberNames)} ${block(pairs)}`;
  }

  private tying({ pin, net }: Tie): string {
    const { netlist } = this;
    const instance = netlist.pinInstance[pin];
    const path = this.pathIn(netlist.instanceScope[instance], net);
    return command("eco_tie", this.pathOf(instance), netlist.cellPin(pin)?.name ?? "", path);
  }

  /** In microns, and the orientation. */
  private where({ x, y, orientation }: Spot): string[] {
    const unitsPerMicron = this.design.placement?.floorplan.unitsPerMicron ?? 1;
    return [String(x / unitsPerMicron), String(y / unitsPerMicron), ORIENTATION_NAMES[ORIENTATIONS[orientation]]];
  }

  private pathOf(instance: InstanceId): string {
    return this.pathIn(this.netlist.instanceScope[instance], this.netlist.instanceNames[instance]);
  }

  private pathIn(scope: number, fullName: string): string {
    if (!this.procedures.escapesNames) return fullName;
    const { path, prefix } = this.netlist.scopes[scope];
    return [...path, fullName.slice(prefix.length)].map((name) => name.replace(/[[\]\\/]/g, "\\$&")).join("/");
  }
}

function command(...words: string[]): string {
  return words.map(tclWord).join(" ");
}

/** Quotes a text so that Tcl substitutes nothing in it, whether it stands in a command or in a list. */
export function tclWord(text: string): string {
  if (/^[\w./-]+$/.test(text)) return text;
  return /[{}]|\\$/.test(text) ? text.replace(/[\\{}[\]$";# ]/g, "\\$&") : `{${text}}`;
}
