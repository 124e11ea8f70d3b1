/** What a canvas can say of its own contents, for an export that is more than its pixels. */

import type { Series } from "../generated/frodo.js";

type Strokes =
  "beginPath" | "moveTo" | "lineTo" | "arc" | "stroke" | "fill" | "fillRect" | "fillText" | "strokeText";
type Styles = "fillStyle" | "strokeStyle" | "lineWidth" | "lineCap" | "font" | "textAlign" | "textBaseline";

/** The part of a canvas's context that can also be recorded as SVG. Arcs are whole circles. */
export type Pen = Pick<CanvasRenderingContext2D, Strokes | Styles> & {
  drawImage(image: HTMLCanvasElement, x: number, y: number, width: number, height: number): void;
};

export interface KeyEntry extends Pick<Series, "colour" | "style"> {
  name: string;
}

export interface Drawing {
  /** The same picture as an SVG document, or else drawn again with a pen. */
  again?: { svg: (width: number, height: number) => string } | { sketch: (pen: Pen) => void };
  /** Names for its colours and marks. */
  key?: () => KeyEntry[];
  /** Of the horizontal and the vertical axis. */
  titles?: [string, string];
  /** Its numbers, below a header. */
  table?: () => (string | number)[][];
}

export const drawings = new WeakMap<Element, Drawing>();
