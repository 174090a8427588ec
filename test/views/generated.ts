/** A placement of any size, as the server would send it. */

import type { News, Question } from "../../client/src/webview/messages";
import type { Box } from "../../server/src/base/geometry";
import { Random } from "../../server/src/base/random";
import { ShapeList, pack } from "../../server/src/ide/drawing/packing";
import type { CellDetails, Picture } from "../../server/src/ide/drawing/views";

const [SITE, ROW] = [54, 270];
const [MOST_SITES, MOST_GAP] = [9, 3];

export class Generated {
  readonly boxes: Box[] = [];
  readonly die: Box;
  readonly slacks: Float32Array;
  private readonly rows = new ShapeList();

  /** Every cell passes, until a test says otherwise. */
  constructor(count: number) {
    const random = new Random(1);
    const sites = (most: number) => SITE * Math.floor(random.next() * most);
    const width = Math.round(Math.sqrt(count * ROW * SITE * (1 + MOST_SITES / 2 + MOST_GAP / 2)));
    let [x0, y0] = [0, 0];
    while (this.boxes.length < count) {
      const x1 = x0 + 2 * SITE + sites(MOST_SITES);
      if (x1 <= width) this.boxes.push({ x0, y0, x1, y1: y0 + ROW });
      [x0, y0] = x1 <= width ? [x1 + sites(MOST_GAP), y0] : [0, y0 + ROW];
    }
    for (let y = 0; y <= y0; y += ROW) this.rows.add({ x0: 0, y0: y, x1: width, y1: y + ROW });
    this.die = { x0: 0, y0: 0, x1: width, y1: y0 + ROW };
    this.slacks = Float32Array.from(this.boxes, () => 300 * random.next());
  }

  readonly news = (): News[] => {
    const checks = { worstPs: 0, totalPs: 0, failing: 0 };
    const timing = { top: "generated", corner: undefined, setup: checks, hold: checks, isPlaced: true, isStale: false };
    return [{ kind: "design", design: { project: "generated", revision: "1", timing } }];
  };

  readonly answer = (name: Question, params: object): unknown => {
    if (name === "slackline/picture") return this.picture();
    if (name === "slackline/wiring") return { layers: [], isCut: false };
    return name === "slackline/cellDetails" ? (params as { indices: number[] }).indices.map(this.details) : null;
  };

  private readonly details = (index: number): CellDetails => {
    const { x0: x, y0: y } = this.boxes[index];
    const pins = [{ name: "A", point: { x: x + SITE / 2, y: y + ROW / 2 }, drives: false }];
    return { index, name: `block/g${index}`, cell: "GATE", origin: { x, y }, slackPs: this.slacks[index], pins };
  };

  private picture(): Picture {
    const { die, rows, boxes, slacks } = this;
    const bare = { outline: [], blockages: [], ports: [], layers: [], routedNets: 0 };
    return {
      key: { edition: "1", cellsDigest: "1" },
      floor: { top: "generated", unitsPerMicron: 1000, die, rows: rows.packed(), ...bare },
      cells: { boxes: ShapeList.of(boxes).packed(), macros: [] },
      colouring: { mode: "slack", values: pack(slacks) },
    };
  }
}
