/** A proposal's layers: its banks, the flops that they replace, and the cells that move or change. */

import type { Box, ProposedBank, Side } from "../../../../server/src/lsp/protocol";
import { centreOf } from "../boxes";
import { mix, withOpacity, type Colour } from "../colours";
import type { ShownProposal, Verdicts } from "../messages";
import { plain, type Layer } from "./layers";
import { memo } from "./memo";
import type { Model } from "./model";
import type { Key } from "./schemes";
import { Shapes } from "./shapes";
import type { Theme } from "./theme";

/** More resized or moved cells than this are marked only from near, where a cell is so high. */
const MOST_MARKED = 300;
const NEAR_PX = 12;

export function previewLayers({ proposal, verdicts, sheet, moves, bank }: Model, theme: Theme): Layer[] {
  return proposal ? layersOf(proposal, verdicts, sheet.side, moves, bank, theme) : [];
}

export function previewKeys({ proposal, verdicts, sheet, bank }: Model, theme: Theme): Key[] {
  if (!proposal) return [];
  const { changes } = proposal.report;
  const keys: (Key | false)[] = [
    proposal.banks.length > 0 && { colours: [theme.bank], label: "Bank" },
    proposal.banks.length > 0 &&
      sheet.side === "before" && { colours: [linkColour(theme)], label: "Merge", isLine: true },
    verdicts.rejected.length > 0 && { colours: [theme.neutral], label: "Rejected", isLine: true },
    bank !== undefined && { colours: [withOpacity(theme.bank, 0.5)], label: "Feasible region", isLine: true },
    bank !== undefined && { colours: [withOpacity(theme.selection, 0.4)], label: "Common region" },
    changes.moved > 0 && { colours: [withOpacity(theme.ink, 0.7)], label: "Move", isLine: true },
  ];
  return keys.filter((key) => key !== false);
}

/** What a proposal touches. */
export function boxesOf({ banks, resized }: Pick<ShownProposal, "banks" | "resized">): Box[] {
  return boxesOfCells([...banks, ...banks.flatMap(({ members }) => members), ...resized]);
}

const layersOf = memo(
  (
    proposal: ShownProposal,
    verdicts: Verdicts,
    side: Side,
    moves: Shapes | undefined,
    focus: ProposedBank | undefined,
    theme: Theme,
  ): Layer[] => {
    const { bank, ink, neutral, background } = theme;
    const rejected = new Set(verdicts.rejected);
    const kept = proposal.banks.filter(({ name }) => !rejected.has(name));
    const dropped = proposal.banks.filter(({ name }) => rejected.has(name));
    const strength = focus ? 0.4 : 1;
    const faint = (colour: Colour, opacity: number): Colour => withOpacity(colour, opacity * strength);
    const bankFill = side === "before" ? faint(mix(background, bank, 0.55), 0.85) : faint(bank, 0.08);
    const resized = Shapes.ofBoxes(boxesOfCells(proposal.resized));
    const near = NEAR_PX / heightOf(proposal);
    const fadingOf = ({ count }: Shapes): Layer["fadesIn"] => (count > MOST_MARKED ? [near, 1.5 * near] : undefined);
    return [
      ...(side === "after"
        ? [
            {
              ...plain(resized, withOpacity(ink, 0), faint(ink, 0.9)),
              fadesIn: fadingOf(resized),
            },
          ]
        : []),
      ...(moves ? [{ ...plain(moves, faint(ink, 0.7)), fadesIn: fadingOf(moves) }] : []),
      ...(side === "before" ? [plain(membersOf(kept), withOpacity(bank, 0), faint(bank, 1))] : []),
      plain(Shapes.ofBoxes(boxesOfCells(dropped)), withOpacity(neutral, 0.15), neutral, 1.5),
      plain(linksOf(dropped), neutral),
      {
        ...plain(Shapes.ofBoxes(boxesOfCells(kept)), bankFill, faint(bank, 1), side === "before" ? 1.5 : 2),
        overview: "any",
      },
      ...(side === "before" ? [plain(linksOf(kept), faint(linkColour(theme), 0.8))] : []),
    ];
  },
);

function linkColour({ bank, ink }: Theme): Colour {
  return mix(bank, ink, 0.6);
}

function heightOf({ banks, resized }: ShownProposal): number {
  const box = boxesOfCells([...resized.slice(0, 1), ...(banks.at(0)?.members ?? [])]).at(0);
  return box ? box.y1 - box.y0 : 1;
}

function membersOf(banks: readonly ProposedBank[]): Shapes {
  return Shapes.ofBoxes(boxesOfCells(banks.flatMap(({ members }) => members)));
}

function linksOf(banks: readonly ProposedBank[]): Shapes {
  return Shapes.ofLines(
    banks.flatMap(({ box, members }) =>
      box ? boxesOfCells(members).map((from) => [centreOf(from), centreOf(box)] as const) : [],
    ),
  );
}

function boxesOfCells(cells: readonly { readonly box: Box | undefined }[]): Box[] {
  return cells.flatMap(({ box }) => box ?? []);
}
