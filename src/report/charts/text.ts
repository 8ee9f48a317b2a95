// SVG neither wraps nor cuts text, so its width is estimated here, a little generously.
import { distinctParts } from "../format.js";
import { type Content, html, type Markup } from "../markup.js";

export type Point = readonly [x: number, y: number];

export const FONT_SIZE = 12;

const emsOf = (character: string) => {
  if (/[ijltfrI.,:;'|!() \u00a0-]/.test(character)) return 0.37;
  if (/[mwMW@%…]/.test(character) || character > "\u2e7f") return 1;
  return /[A-Z&]/.test(character) ? 0.74 : 0.62;
};

export const widthOf = (text: string, size = FONT_SIZE) =>
  size * [...text].reduce((total, character) => total + emsOf(character), 0);

/** Cut short so that it is no wider than `room`. */
export function fit(label: string | number, room: number, size = FONT_SIZE): string {
  if (widthOf(String(label), size) <= room) return String(label);
  let left = room / size - 1;
  const kept = [...String(label)].filter((character) => {
    left -= emsOf(character);
    return left >= 0;
  });
  return `${kept.join("")}…`;
}

/** The same for names that must be told apart. */
export function fitAll(labels: readonly (string | number)[], room: number, size = FONT_SIZE): string[] {
  const whole = labels.every((label) => widthOf(String(label), size) <= room);
  return (whole ? labels : distinctParts(labels)).map((label) => fit(label, room, size));
}

export const widest = (texts: readonly string[], size = FONT_SIZE) =>
  texts.reduce((most, text) => Math.max(most, widthOf(text, size)), 0);

export const px = (value: number) => Number(value.toFixed(1));

/** `y` is the middle of the line. */
export const textAt = ([x, y]: Point, kind: string, text: Content): Markup =>
  html`<text class="${kind}" x="${px(x)}" y="${px(y + 4)}">${text}</text>`;

/** Reads from the bottom up. */
export const uprightAt = ([x, y]: Point, kind: string, text: Content): Markup =>
  html`<text class="${kind}" transform="translate(${px(x + 4)} ${px(y)}) rotate(-90)">${text}</text>`;
