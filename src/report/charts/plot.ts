// A plot has a fixed height and places its marks by percentage, so it fits any width and its text keeps its size.
import { along } from "../format.js";
import { type Content, html, type Markup } from "../markup.js";
import type { Scale } from "./scale.js";

export interface Axes {
  readonly x: Scale;
  readonly y: Scale;
}

export type Point = readonly [x: number, y: number];

export const PLOT_HEIGHT = 250;

export function figure(title: string, caption: Content, body: Content, kind: "half" | "whole" = "half"): Markup {
  return html`<section class="figure ${kind}"><h2>${title}</h2><p class="caption">${caption}</p>${body}</section>`;
}

export function plot({ x, y }: Axes, names: { readonly x: string; readonly y: string }, marks: Content): Markup {
  const rows = y.ticks.map(({ at, text }) => {
    const level = along(1 - at);
    return html`<line class="grid" x2="100%" y1="${level}" y2="${level}"/>
      <text class="tick" x="-8" y="${level}" dy="4" text-anchor="end">${text}</text>`;
  });
  const columns = x.ticks.map(
    ({ at, text }) => html`<line class="grid" x1="${along(at)}" x2="${along(at)}" y2="100%"/>
      <text class="tick" x="${along(at)}" y="100%" dy="20" text-anchor="middle">${text}</text>`,
  );
  const gutter = 14 + 7 * Math.max(...y.ticks.map(({ text }) => text.length));
  return html`<div class="plot" style="padding-left:${gutter}px">
    <svg width="100%" height="${PLOT_HEIGHT}" role="img" aria-label="${names.y} against ${names.x.toLowerCase()}">
    <text class="axis" x="${-gutter}" y="-16">${names.y}</text>
    <text class="axis" x="50%" y="100%" dy="40" text-anchor="middle">${names.x}</text>${rows}${columns}${marks}</svg></div>`;
}

/** A line, or with the kind "band" the area that it encloses. */
export function trace({ x, y }: Axes, points: readonly Point[], kind: "curve" | "band" | "front"): Markup {
  const path = points.map(([a, b]) => `${(1000 * x.at(a)).toFixed(1)},${(1000 - 1000 * y.at(b)).toFixed(1)}`);
  return html`<svg viewBox="0 0 1000 1000" preserveAspectRatio="none"><polyline class="${kind}" points="${path.join(" ")}"/></svg>`;
}

export function dot({ x, y }: Axes, [a, b]: Point, radius: number, kind: string, tip?: string): Markup {
  return html`<circle class="${kind}" cx="${along(x.at(a))}" cy="${along(1 - y.at(b))}" r="${radius}">${
    tip !== undefined && html`<title>${tip}</title>`
  }</circle>`;
}

export function textAt({ x, y }: Axes, [a, b]: Point, [dx, dy]: Point, kind: string, text: string | number): Markup {
  return html`<text class="${kind}" x="${along(x.at(a))}" y="${along(1 - y.at(b))}" dx="${dx}" dy="${dy}">${text}</text>`;
}
