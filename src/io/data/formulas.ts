// A spreadsheet runs a CSV field that starts with =, +, - or @ as a formula, unless an apostrophe comes first.
import { isNumber } from "./cells.js";

/** Apostrophes that are already there count too, so that the one that is added can be told from them. */
const FORMULA = /^['\s]*[=+\-@＝＋－＠]./s;

/** Text that a spreadsheet will show and not run. Numerals and lone signs are harmless, and stay as they are. */
export function escapeFormula(text: string): string {
  return FORMULA.test(text) && !isNumber(text, ".") ? `'${text}` : text;
}

/** The text that `escapeFormula` was given. */
export function unescapeFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
