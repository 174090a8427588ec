import type { Packed, PackedShapes } from "../../../../server/src/lsp/protocol";
import { Shapes, type ShapeKind } from "./shapes";

export async function unpack(packed: Packed): Promise<ArrayBuffer> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"))).arrayBuffer();
}

export async function unpackShapes(kind: ShapeKind, packed: PackedShapes): Promise<Shapes> {
  return new Shapes(kind, new Int32Array(await unpack(packed)));
}
