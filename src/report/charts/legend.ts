import type { Label } from "../../core/labels.js";
import { brief } from "../format.js";
import { type Content, html } from "../markup.js";
import { colorOn, DISTINCT_MARKS, LEVELS, markOf, type Ramp, symbols } from "./palette.js";
import { fitAll, type Point, px, textAt, widest, widthOf } from "./text.js";

export interface Key {
  readonly text: string;
  /** Draws its sample around a point. */
  readonly sample?: (at: Point) => Content;
}

const [LINE, SAMPLE, GAP] = [18, 18, 14];
export const LONGEST_KEY = 162;

export function classKeys(classes: readonly Label[]): Key[] {
  const keys = fitAll(classes.slice(0, DISTINCT_MARKS), LONGEST_KEY).map(
    (text, code): Key => ({ text, sample: (at) => symbols([at], markOf(code)) }),
  );
  return classes.length > keys.length ? [...keys, { text: `+${classes.length - keys.length}` }] : keys;
}

export function lineKey(text: string, kind: string, color?: string): Key {
  const stroke = color !== undefined && html` stroke="${color}"`;
  return { text, sample: ([x, y]) => html`<path class="${kind}"${stroke} d="M${px(x - 7)} ${px(y)}h14"/>` };
}

/** Keys in one line if they fit, and otherwise in columns. `bottom` is where they end. */
export function legend(keys: readonly Key[], [left, top]: Point, right: number): { marks: Content; bottom: number } {
  const starts = [0];
  for (const { text } of keys) starts.push(starts[starts.length - 1] + SAMPLE + widthOf(text) + GAP);
  const step = SAMPLE + widest(keys.map(({ text }) => text)) + GAP;
  const isOneLine = left + starts[keys.length] - GAP <= right;
  const columns = isOneLine ? keys.length || 1 : Math.max(Math.floor((right + GAP - left) / step), 1);
  const marks = keys.map(({ text, sample }, i) => {
    const [x, y] = [
      left + (isOneLine ? starts[i] : step * (i % columns)),
      top + LINE * (Math.floor(i / columns) + 0.5),
    ];
    return [sample?.([x + 7, y]), textAt([x + SAMPLE, y], "", text)];
  });
  return { marks: html`<g class="legend">${marks}</g>`, bottom: top + LINE * Math.ceil(keys.length / columns) };
}

/** A bar of colours, with the value of each end below it. It is RAMP_HEIGHT high. */
export function rampLegend(ramp: Ramp, [low, high]: readonly number[], [left, top]: Point, width: number, name = "") {
  const shades = Array.from({ length: LEVELS }, (_, i) => {
    const from = (width * i) / LEVELS;
    return html`<path fill="${colorOn(ramp, i / (LEVELS - 1))}" d="M${px(left + from)} ${top}H${left + width}v8H${px(left + from)}z"/>`;
  });
  return [
    shades,
    textAt([left, top + 18], "tick", brief(low)),
    textAt([left + width / 2, top + 18], "middle", name),
    textAt([left + width, top + 18], "tick end", brief(high)),
  ];
}

export const RAMP_HEIGHT = 28;
