import type { ReadBack } from "../../flow/proposal";

/** A design that can be drawn: the one in the editor, or the result of a proposal. */
export type Drawable = ReadBack;
