// A chart is drawn once, in pixels, and that drawing goes both into the page and into a file of its own.
import { type Content, html, type Markup, toText, trusted } from "../markup.js";
import { drawingStyle, LIGHT } from "../style.js";

export interface Drawing {
  readonly width: number;
  readonly height: number;
  /** What it shows, for those who cannot see it. */
  readonly label: string;
  readonly marks: Content;
  /** Unseen shapes that name what is under the pointer. Only the page has them. */
  readonly tips?: Content;
}

/** Fits a phone, and half of a wide page. */
export const NARROW = 400;
export const WIDE = 860;

/** It grows and shrinks a little with the page. Where its text would get too small, it scrolls. */
export function inPage({ width, height, label, marks, tips }: Drawing, kind = ""): Markup {
  const [least, most] = (width > NARROW ? [0.8 * width, 1.15 * width] : [0, 1.25 * width]).map(Math.round);
  return html`<div class="scroller ${kind}"><svg class="drawing" viewBox="0 0 ${width} ${height}"
    style="min-width:${least}px;max-width:${most}px" role="img" aria-label="${label}">${marks}${tips}</svg></div>`;
}

/** Control characters may stand in a label, but not in XML. */
const NOT_XML = /[^\t\n\r\u0020-\ufffd\u{10000}-\u{10ffff}]/gu;
const MARGIN = 8;

/** On white, with plain colours and no variables, which drawing programs do not read. */
export function asFile({ width, height, label, marks }: Drawing): string {
  const [across, down] = [width + 2 * MARGIN, height + 2 * MARGIN];
  const file = html`<svg xmlns="http://www.w3.org/2000/svg" width="${across}" height="${down}" viewBox="0 0 ${across} ${down}">
    <title>${label}</title><style>${trusted(drawingStyle((name) => LIGHT[name]))}</style>
    <rect width="${across}" height="${down}" fill="#fff"/><g transform="translate(${MARGIN} ${MARGIN})">${marks}</g></svg>`;
  return toText(file).replace(NOT_XML, "\ufffd");
}
