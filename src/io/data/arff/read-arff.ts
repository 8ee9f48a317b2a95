import { show } from "../../../core/errors.js";
import type { DataFile } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { checkValueCount } from "../limits.js";
import { tableToDataset } from "../table/table-to-dataset.js";
import { decodeText } from "../text.js";
import { type Attribute, parseAttribute } from "./attribute.js";
import { parseRow } from "./row.js";
import { Tokens } from "./tokens.js";

interface Line {
  readonly number: number;
  readonly tokens: Tokens;
}

export function readArff(file: DataFile): Draft {
  const text = decodeText(file);
  const { attributes, dataLine } = parseHeader(file, linesOf(file, text, 0));
  // Sparse rows can describe a matrix far larger than the file, so its size is checked before it is filled.
  let rows = 0;
  for (const _ of linesOf(file, text, dataLine)) rows++;
  checkValueCount(file, rows, attributes.length);

  const names = attributes.map(({ name }) => name);
  const classIndex = names.findIndex((name) => name.toLowerCase() === "class");
  return tableToDataset(file, {
    width: names.length,
    names,
    kinds: attributes.map(({ kind }) => kind),
    decimal: ".",
    labelIndex: classIndex === -1 ? names.length - 1 : classIndex,
    forEachRow(visit) {
      for (const { number, tokens } of linesOf(file, text, dataLine)) visit(parseRow(tokens, attributes), number);
    },
  });
}

/** The lines below line `after` that hold more than a comment. */
function* linesOf(file: DataFile, text: string, after: number): Generator<Line> {
  let lines = 0;
  for (const [line] of text.matchAll(/[^\n]*\n?/g)) {
    const number = ++lines;
    const tokens = new Tokens(line, (problem) => file.errorAt(number, problem));
    if (number > after && !tokens.done) yield { number, tokens };
  }
}

function parseHeader(file: DataFile, lines: Iterable<Line>): { attributes: Attribute[]; dataLine: number } {
  const attributes: Attribute[] = [];
  for (const { number, tokens } of lines) {
    const keyword = tokens.value();
    switch (keyword.toLowerCase()) {
      case "@relation":
        break;
      case "@attribute":
        attributes.push(parseAttribute(tokens));
        break;
      case "@data":
        if (attributes.length === 0) throw tokens.error("@data comes before any @attribute.");
        if (!tokens.done) throw tokens.error("@data must be on a line of its own.");
        return { attributes, dataLine: number };
      default:
        throw tokens.error(`expected @relation, @attribute or @data, but found ${show(keyword)}.`);
    }
  }
  throw file.error("it has no @data line, so it may be cut short.");
}
