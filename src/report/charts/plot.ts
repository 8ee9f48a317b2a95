// Two axes, and marks that are placed by them.
import { type Content, html, type Markup } from "../markup.js";
import type { Scale } from "./scale.js";
import { fit, type Point, px, textAt, uprightAt, widest } from "./text.js";

export interface Axis {
  readonly scale: Scale;
  readonly name?: string;
}

export interface Area {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface Plot extends Area {
  /** From values to pixels. */
  at(point: Point): Point;
  /** The grid, the ticks and the axes' names. */
  readonly frame: Content;
}

/** The room that an upright axis needs on its left. */
export const gutterOf = ({ scale, name }: Axis) =>
  Math.ceil((name ? 20 : 0) + widest(scale.ticks.map(({ text }) => text)) + 8);

/** Fills `outer`, with the ticks and names inside it. */
export function plotIn(outer: Area, x: Axis, y: Axis, gutter = gutterOf(y)): Plot {
  const [left, top, right] = [outer.left + gutter, outer.top + 8, outer.right - 22];
  const bottom = outer.bottom - (x.name ? 20 : 0) - (x.scale.ticks.length > 0 ? 22 : 6);
  const across = (share: number) => px(left + share * (right - left));
  const up = (share: number) => px(bottom - share * (bottom - top));
  const grid = [
    x.scale.ticks.map(({ at }) => `M${across(at)} ${top}V${bottom}`),
    y.scale.ticks.map(({ at }) => `M${left} ${up(at)}H${right}`),
  ];
  const frame = [
    html`<path class="grid" d="${grid}"/><path class="rule" d="M${left} ${top}V${bottom}H${right}"/>`,
    x.scale.ticks.map(({ at, text }) => textAt([across(at), bottom + 13], "tick middle", text)),
    y.scale.ticks.map(({ at, text }) => textAt([left - 6, up(at)], "tick end", text)),
    x.name && textAt([across(0.5), outer.bottom - 9], "middle", fit(x.name, right - left)),
    y.name && uprightAt([outer.left + 7, up(0.5)], "middle", fit(y.name, bottom - top + 30)),
  ];
  return { left, top, right, bottom, frame, at: ([a, b]) => [across(x.scale.at(a)), up(y.scale.at(b))] };
}

export const areaOf = (width: number, height: number): Area => ({ left: 0, top: 0, right: width, bottom: height });

export const tip = (text: string | undefined) => text !== undefined && html`<title>${text}</title>`;

/** A line, or with the kind "band" the area that it encloses. */
export function trace(plot: Plot, points: readonly Point[], kind: string, color?: string, name?: string): Markup {
  const path = points.map((point) => plot.at(point).join()).filter((pair, i, all) => pair !== all[i - 1]);
  const stroke = color !== undefined && html` stroke="${color}"`;
  return html`<polyline class="${kind}"${stroke} points="${path.join(" ")}">${tip(name)}</polyline>`;
}

export const dot = ([x, y]: Point, radius: number, kind: string, name?: string): Markup =>
  html`<circle class="${kind}" cx="${px(x)}" cy="${px(y)}" r="${radius}">${tip(name)}</circle>`;
