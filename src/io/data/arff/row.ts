import { count, show } from "../../../core/errors.js";
import type { Attribute } from "./attribute.js";
import type { Tokens } from "./tokens.js";

/** Parses a line of the data section into one cell for each attribute. */
export function parseRow(tokens: Tokens, attributes: readonly Attribute[]): string[] {
  const cells = tokens.take("{") ? sparseCells(tokens, attributes) : denseCells(tokens);
  tokens.take(",");
  if (tokens.take("{")) throw tokens.error("the row has a weight in braces, and weights are not read.");
  if (!tokens.done) throw tokens.error("the row has a stray brace, or text after its end.");
  if (cells.length !== attributes.length) {
    throw tokens.error(`the row has ${count(cells.length, "value")} for ${count(attributes.length, "attribute")}.`);
  }
  for (const [at, { name, allowed }] of attributes.entries()) {
    if (allowed && cells[at] !== "?" && !allowed.has(cells[at])) {
      throw tokens.error(`${show(cells[at])} is not among the values declared for ${show(name)}.`);
    }
  }
  return cells;
}

/** Values are separated by commas or, as Weka allows, by white space alone. */
function denseCells(tokens: Tokens): string[] {
  const cells: string[] = [];
  while (!tokens.done && !tokens.sees("{") && !tokens.sees("}")) {
    cells.push(tokens.value());
    tokens.take(",");
  }
  return cells;
}

/** `{1 0.5, 4 yes}`: positions counted from 0, in rising order, each with its value. */
function sparseCells(tokens: Tokens, attributes: readonly Attribute[]): string[] {
  const cells = attributes.map(({ omitted }) => omitted);
  let previous = -1;
  while (!tokens.take("}")) {
    if (tokens.done) throw tokens.error("the sparse row has no closing brace.");
    const position = tokens.value();
    const index = /^\d+$/.test(position) ? Number(position) : -1;
    if (index <= previous || index >= cells.length) {
      throw tokens.error(`the position ${show(position)} is out of order, or not from 0 to ${cells.length - 1}.`);
    }
    cells[index] = tokens.value();
    previous = index;
    tokens.take(",");
  }
  return cells;
}
