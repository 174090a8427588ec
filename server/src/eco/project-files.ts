/** A result as a project of its own, which needs nothing from the input's folder but Liberty and LEF. */

import { basename, extname } from "node:path";
import { getOrCreate } from "../base/collections";
import { readable, type SourceFile } from "../base/source";
import { encoded } from "../base/storage";
import { hasBlackBoxes } from "../design/black-boxes";
import type { Design } from "../design/design";
import type { InstanceId } from "../design/ids";
import { writeSaif } from "../formats/activity/saif-writer";
import type { Project } from "../formats/project/loader";
import { PROJECT_FILE, listed, type FileName, type ProjectJson } from "../formats/project/settings";
import { writeVerilog } from "../formats/verilog/writer";
import type { Refill } from "../physical/fillers";
import type { FileEdit } from "./edit";
import { redirectIncludes } from "./included-files";
import { moveSourcedFiles } from "./sourced-files";
import { completeSpef, type TimedWires } from "./spef";

/** What an optimiser writes beside the project. */
export const RESULT_FILES = {
  script: "eco.tcl",
  sizes: "eco.sizes",
  reroute: "reroute.txt",
  renames: "renames.tsv",
  formality: "formality.tcl",
  conformal: "conformal.tcl",
  report: "report.json",
  page: "report.html",
};
/** Holds the SDC files when they source one another, and so must keep their names and relative places. */
const SDC_FOLDER = "constraints";

/** By relative path. `wires` is in the order of the design's corners. */
export function projectFiles(
  project: Project,
  edits: readonly FileEdit[],
  wires: readonly TimedWires[],
  fillers?: Refill,
): Map<string, Buffer> {
  const { settings, design, def } = project;
  const top = readable(design.netlist.top);
  const folder = new Folder(edits);
  const verilogNames = addVerilog(project, folder, fillers);
  const defName = def && folder.addEdited(def.file.source);
  const sdcNames = addConstraints(project, folder);
  const spefNames = addParasitics(project, wires, folder);
  // The input's activity file names pins that may have gone, so the result gets one of its own.
  const activityName = design.activity && folder.add(`${top}.saif`, writeSaif(design.netlist, design.activity));

  const paths = (names: readonly FileName[]): string[] => names.map(({ path }) => path);
  const sdc = (names: readonly FileName[]): string[] => names.flatMap(({ path }) => sdcNames.get(path) ?? []);
  const corners = Array.from(
    settings.corners,
    ([name, own], index) => [name, { liberty: paths(own.liberty), sdc: sdc(own.sdc), spef: spefNames[index] }] as const,
  );
  const json: ProjectJson = {
    top,
    verilog: verilogNames,
    def: defName,
    sdc: sdc(settings.sdc),
    spef: corners.length === 0 ? spefNames[0] : undefined,
    activity: activityName,
    activityScope: activityName && top,
    liberty: paths(settings.liberty),
    lef: paths(settings.lef),
    wire: settings.json.wire,
    corners: corners.length > 0 ? Object.fromEntries(corners) : undefined,
    dontUse: listed(settings.json.dontUse),
    dontTouch: listed(settings.json.dontTouch),
  };
  const text = JSON.stringify(
    json,
    (_, value: unknown) => (Array.isArray(value) && value.length === 0 ? undefined : value),
    2,
  );
  return new Map([[PROJECT_FILE, Buffer.from(`${text}\n`)], ...folder.files]);
}

/** A netlist written from a DEF would lack its black boxes, so there the DEF goes on standing alone. */
function addVerilog({ verilog, design, settings }: Project, folder: Folder, fillers?: Refill): string[] {
  if (verilog) {
    const names = new Map(verilog.files.map((source) => [source.path, folder.addEdited(source)]));
    for (const source of verilog.files) {
      const redirected = redirectIncludes(source, folder.edited(source), verilog.inclusions, names);
      if (redirected) folder.files.set(folder.addEdited(source), encoded(redirected, source.storage));
    }
    return settings.verilog.flatMap(({ path }) => names.get(path) ?? []);
  }
  if (hasBlackBoxes(design)) return [];
  const text = writeVerilog(design.netlist, leakyFillers(design, fillers));
  return [folder.add(`${readable(design.netlist.top)}.v`, Buffer.from(text, "latin1"))];
}

/** A netlist has no use for fillers, but for those whose leakage is part of the design's power. */
function leakyFillers({ netlist, protections }: Design, refill?: Refill): Pick<Refill, "removed" | "added"> {
  const leaks = (filler: InstanceId): boolean =>
    netlist.cell(filler).leakage > 0 || netlist.cell(filler).leakageStates.length > 0;
  return {
    removed: [...(refill?.removed ?? []), ...[...protections.fillers].filter((filler) => !leaks(filler))],
    added: refill?.added.filter(({ model }) => leaks(model)) ?? [],
  };
}

/** Returns each file's new name by its old path. */
function addConstraints({ cornerTexts }: Project, folder: Folder): Map<string, string> {
  const readings = cornerTexts.map(({ sdc }) => sdc);
  if (readings.every(({ files, listed }) => files.every((file) => listed.includes(file)))) {
    return new Map(readings.flatMap(({ files }) => files.map((file) => [file.path, folder.addEdited(file)] as const)));
  }
  const names = new Map<string, string>();
  for (const [path, { name, bytes }] of moveSourcedFiles(readings, (source) => folder.edited(source))) {
    names.set(path, `${SDC_FOLDER}/${name}`);
    folder.files.set(`${SDC_FOLDER}/${name}`, bytes);
  }
  return names;
}

/** Returns each corner's file name. Corners with the same wires share a file. */
function addParasitics(
  { design, cornerTexts }: Project,
  wires: readonly TimedWires[],
  folder: Folder,
): (string | undefined)[] {
  const written: { name: string; bytes: Buffer }[] = [];
  return cornerTexts.map((texts, corner) => {
    const spef = texts.spef?.flat;
    const text = completeSpef(design.netlist, spef && { spef, edited: folder.edited(spef.source) }, wires[corner]);
    if (!text) return undefined;
    const bytes = encoded(text, spef?.source.storage ?? {});
    const same = written.find((file) => file.bytes.equals(bytes));
    const name =
      same?.name ?? folder.add(spef ? basename(spef.source.path) : `${readable(design.netlist.top)}.spef`, bytes);
    written.push({ name, bytes });
    return name;
  });
}

class Folder {
  readonly files = new Map<string, Buffer>();
  /** In lower case, because some file systems tell no difference. */
  private readonly taken = new Set([PROJECT_FILE, ...Object.values(RESULT_FILES), SDC_FOLDER]);
  /** By the input's path. */
  private readonly names = new Map<string, string>();

  constructor(private readonly edits: readonly FileEdit[]) {}

  edited(source: SourceFile): Buffer {
    const edit = this.edits.find((each) => each.source.path === source.path);
    return edit ? source.patched(edit.patches) : source.bytes;
  }

  addEdited(source: SourceFile): string {
    return getOrCreate(this.names, source.path, () =>
      this.add(basename(source.path), encoded(this.edited(source), source.storage)),
    );
  }

  /** Returns the name that the file gets: the wanted one, made unique and free of anything that a glob would act on. */
  add(wanted: string, bytes: Buffer): string {
    const plain = wanted.replace(/\.gz$/, "").replace(/[^\p{L}\p{M}\p{N} ._-]/gu, "_");
    const extension = extname(plain);
    let name = plain;
    for (let serial = 2; this.taken.has(name.toLowerCase()); serial++) {
      name = `${basename(plain, extension)}_${serial}${extension}`;
    }
    this.taken.add(name.toLowerCase());
    this.files.set(name, bytes);
    return name;
  }
}
