import type { Label } from "../../../core/labels.js";
import type { DataFile } from "../data-file.js";
import type { CellRange, Grid, SheetRow } from "./cells.js";
import { damaged } from "./xml.js";

/**
 * A title, or a heading over all the features. Spread over its columns, it would pass for a header. A row of labels has
 * at least two values beside its own name.
 */
function isTitle({ columns, values }: SheetRow, firstColumn: number): boolean {
  if (values.length === 1) return true;
  return columns.filter((column) => column > firstColumn).length < 2 && values.every((v) => typeof v === "string");
}

/** Each row with all its cells, in which a merged cell's value holds for its range. The array is reused. */
export function* filledRows(file: DataFile, grid: Grid): Generator<{ row: number; cells: readonly Label[] }> {
  const { firstColumn, width } = grid;
  const cells = new Array<Label>(width);
  const waiting = grid.merged.toSorted((a, b) => b.top - a.top);
  let open: (CellRange & { value: Label })[] = [];
  for (const stored of grid.rows) {
    const { row, columns, values } = stored;
    cells.fill("");
    for (const [at, column] of columns.entries()) cells[column - firstColumn] = values[at];
    open = open.filter(({ bottom }) => bottom >= row);
    const spreadsAcross = waiting.length > 0 && !isTitle(stored, firstColumn);
    for (let range = waiting.at(-1); range && range.top <= row; range = waiting.at(-1)) {
      waiting.pop();
      const value = cells[range.left - firstColumn] ?? "";
      if (range.top === row && value !== "" && (spreadsAcross || range.left === range.right)) {
        open.push({ ...range, value });
      }
    }
    if (open.length > width) throw damaged(file, "its merged cells overlap");
    for (const { left, right, value } of open) cells.fill(value, left - firstColumn, right + 1 - firstColumn);
    yield { row, cells };
  }
}
