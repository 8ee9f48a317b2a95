// A download is a link that holds its own file, so it needs neither a script nor a request.
import { TextEncoder } from "../../backend/globals.js";
import type { Label } from "../../core/labels.js";
import { toCsvLine } from "../../io/data/write/csv.js";
import { html, type Markup } from "../markup.js";
import { asFile, type Drawing } from "./drawing.js";

export type Cell = Label | null | undefined;

/** Keeps the page small. */
const MOST_CELLS = 50_000;

function link(name: string, type: string, content: string, text: string): Markup {
  const bytes = Array.from(new TextEncoder().encode(content), (byte) => String.fromCharCode(byte)).join("");
  return html`<a download="${name}" href="data:${type};charset=utf-8;base64,${btoa(bytes)}">${text}</a>`;
}

export const svgLink = (name: string, drawing: Drawing) => link(`${name}.svg`, "image/svg+xml", asFile(drawing), "SVG");

export const textLink = (name: string, text: string) => link(`${name}.txt`, "text/plain", `${text}\n`, "Text");

const fieldOf = (cell: Cell) =>
  typeof cell === "number" && !Number.isInteger(cell) ? Number(cell.toPrecision(6)) : (cell ?? Number.NaN);

export function csvLink(name: string, heads: readonly Label[], rows: readonly (readonly Cell[])[]): Markup {
  const kept = rows.slice(0, Math.floor(MOST_CELLS / heads.length));
  const lines = [heads, ...kept].map((row) => `${toCsvLine(row.map(fieldOf))}\n`);
  const text = kept.length < rows.length ? `CSV, first ${kept.length} of ${rows.length} rows` : "CSV";
  return link(`${name}.csv`, "text/csv", lines.join(""), text);
}

export const downloads = (...links: readonly (Markup | false | undefined)[]) =>
  html`<p class="downloads">Download ${links}</p>`;
