// Colours that stay apart in colour blindness, and shapes that repeat what they say.
import { html, type Markup } from "../markup.js";
import { type Point, px } from "./text.js";

/** Okabe and Ito's, with grey for black and a darker yellow, so that they show on white and on black; then two more. */
const COLORS = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#cc79a7",
  "#56b4e9",
  "#d55e00",
  "#777777",
  "#b5ad2b",
  "#7b5fc4",
  "#96452b",
];

/** Circle, triangle, square, diamond and inverted triangle, each from its centre. */
const SHAPES = [
  "m-4 0a4 4 0 108 0a4 4 0 10-8 0",
  "m0-5l4.8 8.4h-9.6z",
  "m-3.5-3.5h7v7h-7z",
  "m0-5l5 5-5 5-5-5z",
  "m0 5l4.8-8.4h-9.6z",
];

export const DISTINCT_COLORS = COLORS.length;
export const DISTINCT_MARKS = COLORS.length * SHAPES.length;

export interface Mark {
  readonly color: string;
  readonly shape: number;
}

export const markOf = (code: number): Mark => ({
  color: COLORS[code % COLORS.length],
  shape: (code + Math.floor(code / COLORS.length)) % SHAPES.length,
});

export const MISSING: Mark = { color: "#c4c8d0", shape: 2 };

/** One path for all, which is far shorter than an element for each. */
export function symbols(points: readonly Point[], { color, shape }: Mark): Markup {
  return html`<path class="symbol" fill="${color}" d="${points.map(([x, y]) => `M${px(x)} ${px(y)}${SHAPES[shape]}`)}"/>`;
}

export type Ramp = readonly string[];

export const GREYS: Ramp = ["#101014", "#fafafa"];
export const HEAT: Ramp = ["#0e0c2c", "#581c7c", "#ba3868", "#f6863c", "#fcf6b0"];
export const VIRIDIS: Ramp = ["#440154", "#3b528b", "#21918c", "#5ec962", "#e8d820"];
export const BLUE_TO_RED: Ramp = ["#2166ac", "#92c5de", "#f7f7f7", "#f4a582", "#b2182b"];

export const LEVELS = 32;

/** The colour at a fraction of the way along, in LEVELS steps. */
export function colorOn(ramp: Ramp, fraction: number): string {
  const place = (Math.round(Math.min(Math.max(fraction, 0), 1) * LEVELS) / LEVELS) * (ramp.length - 1);
  const stop = Math.min(Math.floor(place), ramp.length - 2);
  const channels = [1, 3, 5].map((at) => {
    const [from, to] = [stop, stop + 1].map((k) => Number.parseInt(ramp[k].slice(at, at + 2), 16));
    return Math.round(from + (place - stop) * (to - from));
  });
  return `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}
