// A cell such as "[0.1, -2.3, 0.7]", which is how a data frame writes an embedding, gives a column for each number.
import { count, show } from "../../../core/errors.js";
import { isMissing, isNumber } from "../cells.js";
import type { DataFile } from "../data-file.js";
import type { Table } from "./table.js";

function itemsOf(cell: string): string[] | undefined {
  const list = /^(?:array\(|tensor\()?[[{](.*)[\]}](?:,[^\]]*)?\)?$/s.exec(cell)?.[1];
  return list
    ?.replace(/np\.float\d+\(|[()[\]]/g, "")
    .trim()
    .split(/\s*[,;]\s*|\s+/);
}

function lengthOfVector(cell: string): number {
  const items = itemsOf(cell) ?? [];
  const isItem = (item: string) => isNumber(item, ".") || isMissing(item) || item === "...";
  return items.length > 1 && items.every(isItem) ? items.length : 0;
}

/** `preview` is the first rows. */
export function spreadVectors(file: DataFile, table: Table, preview: readonly (readonly string[])[]): Table {
  const lengths = Array.from({ length: table.width }, (_, index) => {
    const cells = preview.map((row) => row[index] ?? "");
    const first = cells.find((cell) => !isMissing(cell)) ?? "";
    // Two numbers in brackets are more often an interval, which is a category.
    return lengthOfVector(first) > 2 ? lengthOfVector(first) : 0;
  });
  if (lengths.every((length) => length === 0) || table.describing) return table;
  const titleAt = (index: number) => `column ${index + 1}${table.names ? ` (${show(table.names[index])})` : ""}`;
  for (const [index, length] of lengths.entries()) {
    if (length > 0) file.note(`The lists in ${titleAt(index)} gave ${count(length, "feature")}.`);
  }

  function spread(cell: string, index: number, line: number): string[] {
    const length = lengths[index];
    if (length === 0) return [cell];
    const items = isMissing(cell) ? Array<string>(length).fill("") : (itemsOf(cell) ?? []);
    if (items.includes("...")) {
      throw file.errorAt(line, `the list in ${titleAt(index)} was shortened with "...". Save it again after tolist().`);
    }
    if (items.length === length) return items.map((item) => item.replace(".", table.decimal));
    throw file.errorAt(line, `${titleAt(index)} has ${show(cell)}, where the rows above have ${length} numbers.`);
  }
  const spreadName = (name: string, index: number) =>
    lengths[index] > 0 ? Array.from({ length: lengths[index] }, (_, at) => `${name}.${at}`) : name;
  return {
    width: lengths.reduce((width, length) => width + (length || 1), 0),
    names: table.names?.flatMap(spreadName),
    decimal: table.decimal,
    forEachRow: (visit) =>
      table.forEachRow((cells, line) =>
        visit(
          lengths.flatMap((_, index) => spread(cells.at(index) ?? "", index, line)),
          line,
        ),
      ),
  };
}
