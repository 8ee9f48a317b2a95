import { show } from "../../../core/errors.js";
import { type DecimalMark, isNumber, isNumberWithEitherMark } from "../cells.js";
import type { DataFile } from "../data-file.js";
import { type CsvRecord, commonest, headOf, recordsOf } from "./preview.js";
import { type CsvText, SPACES } from "./records.js";

/** The comma comes last and so loses a tie, since it may be a decimal mark. */
export const MARKS = ["\t", ";", "|", ","];
const PLURALS: Readonly<Record<string, string>> = { "\t": "tabs", ";": "semicolons", "|": "bars", [SPACES]: "spaces" };
const SPELLED: Readonly<Record<string, string>> = { tab: "\t", "\\t": "\t", space: SPACES };

/** Excel's way of stating the delimiter, on a line of its own. */
export function declaredDelimiter({ pieces }: CsvText): string | undefined {
  const [start = ""] = pieces();
  return /^"?sep=([^"\n])"?[,;\t]*\n/i.exec(start)?.[1];
}

/** How well a delimiter cuts up the top of a file. */
function tryDelimiter(head: CsvText, delimiter: string) {
  const all = recordsOf(head, delimiter);
  const isTidy = all.filter(({ badQuotes, strayQuotes }) => badQuotes || strayQuotes).length < all.length / 2;
  const split = all.map(({ cells }) => cells).filter((cells) => cells.length > 1);
  const width = commonest(split.map((cells) => cells.length));
  const cells = split.flat();
  const evenRows = split.filter((cells) => cells.length === width).length;
  const numbers = cells.filter(isNumberWithEitherMark).length;
  return { delimiter, cells, numbers, evenRows, isTidy, splitsMost: split.length > all.length / 2 };
}

/** Spaces also stand inside fields, so they separate only where no mark does, or where tabs and spaces are mixed. */
function isSpaced(spaces: ReturnType<typeof tryDelimiter>, mark: typeof spaces): boolean {
  if (!mark.splitsMost) return spaces.splitsMost && spaces.numbers >= mark.numbers;
  if (spaces.isTidy && !mark.isTidy && spaces.evenRows > mark.evenRows) return true;
  if (spaces.numbers <= mark.numbers || spaces.evenRows < mark.evenRows) return false;
  if (mark.delimiter === "\t") return mark.cells.some(isRunOfNumbers);
  // Commas that are all decimal marks separate nothing.
  return spaces.cells.every((cell) => !cell.includes(mark.delimiter) || (/,\d/.test(cell) && isNumber(cell, ",")));
}

const isRunOfNumbers = (cell: string) => cell.includes(" ") && cell.split(/ +/).every(isNumberWithEitherMark);

/** The mark that cuts the most numbers out of the text or, where there are none, the most rows of one width. */
function guessDelimiter(file: DataFile, head: CsvText): string {
  const trials = MARKS.map((mark) => tryDelimiter(head, mark));
  const [best] = trials.sort(
    (a, b) =>
      Number(b.splitsMost) - Number(a.splitsMost) ||
      Number(b.isTidy) - Number(a.isTidy) ||
      b.numbers - a.numbers ||
      b.evenRows - a.evenRows,
  );
  const mark = best.evenRows > 0 ? best.delimiter : ",";
  const spaces = tryDelimiter(head, SPACES);
  // A single line with spaces is more likely a sentence, unless it is a row to predict for.
  const isTable = spaces.evenRows > 1 || file.options.expect !== undefined;
  const delimiter = isTable && isSpaced(spaces, best) ? SPACES : mark;
  if (delimiter !== ",") file.note(`The fields were taken to be separated by ${PLURALS[delimiter]} (--delimiter).`);
  return delimiter;
}

export function chooseDelimiter(file: DataFile, head: CsvText, declared: string | undefined): string {
  const { delimiter } = file.options;
  return delimiter === undefined ? (declared ?? guessDelimiter(file, head)) : (SPELLED[delimiter] ?? delimiter);
}

/** The mark that most fractions use. Any that use the other are reported when the table is read. */
export function chooseDecimalMark(
  file: DataFile,
  preview: readonly CsvRecord[],
  rows: CsvText,
  delimiter: string,
): DecimalMark {
  if (file.options.decimal) return file.options.decimal;
  let cells = preview.flatMap((record) => record.cells);
  const fractionsWith = (mark: DecimalMark) => cells.filter((cell) => cell.includes(mark) && isNumber(cell, mark));
  if (delimiter !== "," && fractionsWith(",").length + fractionsWith(".").length === 0) {
    // The first fraction may come far down.
    cells = recordsOf(headOf(rows, /\d[.,]\d/), delimiter).flatMap((record) => record.cells);
  }
  const withComma = fractionsWith(",");
  if (withComma.length <= fractionsWith(".").length) return ".";
  if (withComma.every((cell) => /^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell))) {
    throw file.error(
      `the comma in ${show(withComma[0])} could mark decimals or thousands. ` +
        'For decimals pass --decimal ","; for thousands, save the file without the commas.',
    );
  }
  file.note("Commas in numbers were read as decimal marks (--decimal).");
  return ",";
}
