import { NONE } from "../base/columns";
import { boundingBox, manhattan, type Point } from "../base/geometry";

/** The terminals in the order given, then the Steiner points; and two of those for each edge. */
export interface SteinerTree {
  readonly points: Point[];
  readonly ends: number[];
}

/** Growing a tree takes quadratic time, so larger nets are cut into parts of this many terminals. */
export const LARGEST_PART = 96;

/** A short rectilinear tree. Its shape depends on where the terminals are, and not on their order. */
export function steinerTree(terminals: readonly Point[]): SteinerTree {
  const tree: SteinerTree = { points: [...terminals], ends: [] };
  connect(tree, [...terminals.keys()]);
  return tree;
}

export function treeLength({ points, ends }: SteinerTree): number {
  let length = 0;
  for (let end = 0; end < ends.length; end += 2) length += manhattan(points[ends[end]], points[ends[end + 1]]);
  return length;
}

function connect(tree: SteinerTree, part: number[]): void {
  const { points } = tree;
  const { x0, y0, x1, y1 } = boundingBox(part.map((node) => points[node]));
  if (x1 - x0 >= y1 - y0) part.sort((a, b) => points[a].x - points[b].x || points[a].y - points[b].y);
  else part.sort((a, b) => points[a].y - points[b].y || points[a].x - points[b].x);
  if (part.length <= LARGEST_PART) {
    grow(tree, part);
  } else {
    // The halves share the median terminal, which joins them.
    const middle = part.length >> 1;
    connect(tree, part.slice(0, middle + 1));
    connect(tree, part.slice(middle));
  }
}

/** For each terminal of the part that is growing: its gap to the tree, and the edge that is nearest. */
const [gaps, nearestEdges] = [new Float64Array(LARGEST_PART), new Int32Array(LARGEST_PART)];
/** In place of an edge. A terminal whose edge has bent away is looked at again only once it seems to be the nearest. */
const [JOINED, BENT_AWAY] = [-2, -3];

/** Prim's algorithm, except that a terminal may join anywhere in the bounding box of an edge, which bends to meet it. */
function grow(tree: SteinerTree, part: readonly number[]): void {
  const { points, ends } = tree;
  const firstEdge = ends.length;
  const consider = (index: number, from: number): void => {
    const point = points[part[index]];
    for (let edge = from; edge < ends.length; edge += 2) {
      const gap = gapTo(point, points[ends[edge]], points[ends[edge + 1]]);
      if (gap >= gaps[index] && nearestEdges[index] !== NONE) continue;
      gaps[index] = gap;
      nearestEdges[index] = edge;
    }
  };
  for (let index = 1; index < part.length; index++) {
    gaps[index] = manhattan(points[part[index]], points[part[0]]);
    nearestEdges[index] = NONE;
  }

  for (let joined = 1; joined < part.length;) {
    let next = 1;
    for (let index = 2; index < part.length; index++) if (gaps[index] < gaps[next]) next = index;
    const bent = nearestEdges[next];
    if (bent === BENT_AWAY) {
      nearestEdges[next] = NONE;
      consider(next, firstEdge);
      continue;
    }
    const firstNew = ends.length;
    if (bent === NONE) ends.push(part[0], part[next]);
    else tap(tree, bent, part[next]);
    joined++;
    gaps[next] = Infinity;
    nearestEdges[next] = JOINED;
    for (let index = 1; index < part.length; index++) {
      if (nearestEdges[index] === JOINED) continue;
      if (bent !== NONE && nearestEdges[index] === bent) nearestEdges[index] = BENT_AWAY;
      consider(index, firstNew);
    }
  }
}

/** Joins a terminal to the nearest point that an edge can pass through without growing. */
function tap({ points, ends }: SteinerTree, edge: number, terminal: number): void {
  const from = ends[edge];
  const to = ends[edge + 1];
  const { x, y } = points[terminal];
  const spot = { x: between(x, points[from].x, points[to].x), y: between(y, points[from].y, points[to].y) };
  const junction = [from, to, terminal].find((node) => manhattan(points[node], spot) === 0) ?? points.push(spot) - 1;
  if (junction !== from && junction !== to) {
    ends[edge + 1] = junction;
    ends.push(junction, to);
  }
  if (junction !== terminal) ends.push(junction, terminal);
}

function gapTo({ x, y }: Point, a: Point, b: Point): number {
  return Math.abs(x - between(x, a.x, b.x)) + Math.abs(y - between(y, a.y, b.y));
}

function between(value: number, a: number, b: number): number {
  const low = a < b ? a : b;
  const high = a < b ? b : a;
  return value < low ? low : value > high ? high : value;
}
