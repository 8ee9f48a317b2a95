// A table of coloured squares, with a name for each row and each column.
import type { Label } from "../../core/labels.js";
import { type Content, html } from "../markup.js";
import { type Drawing, NARROW } from "./drawing.js";
import type { Area } from "./plot.js";
import { fitAll, px, textAt, uprightAt, widest } from "./text.js";

/** With more columns than this there is no room for names. */
export const MOST_NAMED = 64;
const [SIZE, LONGEST, LEAST_SIDE] = [11, 130, 14];

export interface Grid extends Area, Pick<Drawing, "width" | "height"> {
  readonly side: number;
  /** The names, and the lines that lead the eye from them. */
  readonly frame: Content;
  /** The attributes that place a square. */
  square(row: number, column: number): Content;
}

export function gridOf(rows: readonly Label[], columns: readonly Label[], names: { x: string; y?: string }): Grid {
  const isNamed = columns.length <= MOST_NAMED;
  const [down, across] = [rows, columns].map((labels) => (isNamed ? fitAll(labels, LONGEST, SIZE) : []));
  const [left, top] = [Math.ceil((names.y ? 20 : 0) + widest(down, SIZE) + 6), 2];
  const fitting = Math.min(Math.floor((NARROW - left - 2) / columns.length), rows === columns ? 70 : 26);
  const side = isNamed ? Math.max(fitting, LEAST_SIDE) : (NARROW - left - 2) / columns.length;
  const [right, bottom] = [px(left + side * columns.length), px(top + side * rows.length)];
  const isUpright = widest(across, SIZE) > side - 5;
  const height = Math.ceil(bottom + (isUpright ? widest(across, SIZE) : 12) + 26);
  const lines = [
    down.map((_, i) => `M${left} ${top + side * i}H${right}`),
    across.map((_, j) => `M${left + side * j} ${top}V${bottom}`),
  ];
  const frame = [
    html`<path class="grid" d="${lines}M${left} ${top}H${right}V${bottom}H${left}z"/>`,
    down.map((name, i) => textAt([left - 5, top + side * (i + 0.5)], "small end", name)),
    across.map((name, j) =>
      isUpright
        ? uprightAt([left + side * (j + 0.5), bottom + 5], "small end", name)
        : textAt([left + side * (j + 0.5), bottom + 10], "small middle", name),
    ),
    textAt([(left + right) / 2, height - 8], "middle", names.x),
    names.y && uprightAt([7, (top + bottom) / 2], "middle", names.y),
  ];
  const square = (i: number, j: number) =>
    html`x="${px(left + side * j)}" y="${px(top + side * i)}" width="${px(side)}" height="${px(side)}"`;
  return { left, top, right, bottom, side, frame, square, width: Math.ceil(right + 2), height };
}
