import { show } from "../../../core/errors.js";
import { type DecimalMark, isNumber, isNumberWithEitherMark } from "../cells.js";
import type { DataFile } from "../data-file.js";
import { type CsvRecord, commonest, headOf, recordsOf } from "./preview.js";
import { type CsvText, SPACES } from "./records.js";

/** The comma comes last and so loses a tie, since it may be a decimal mark. */
export const MARKS = ["\t", ";", "|", ","];
const PLURALS: Readonly<Record<string, string>> = { "\t": "tabs", ";": "semicolons", "|": "bars", [SPACES]: "spaces" };
const SPELLED: Readonly<Record<string, string>> = { tab: "\t", "\\t": "\t", space: SPACES };

/** The top of a file, as its delimiter cuts it up. */
interface Preview {
  readonly delimiter: string;
  readonly records: readonly CsvRecord[];
}

/** Excel's way of stating the delimiter, on a line of its own. */
export function declaredDelimiter({ pieces }: CsvText): string | undefined {
  const [start = ""] = pieces();
  return /^"?sep=([^"\n])"?[,;\t]*\n/i.exec(start)?.[1];
}

const cellsWhere = (records: readonly CsvRecord[], test: (cell: string) => boolean) =>
  records.flatMap(({ cells }) => cells.filter(test));

/** How well a delimiter cuts up the top of a file. */
function tryDelimiter(head: CsvText, delimiter: string) {
  const all = recordsOf(head, delimiter);
  const isTidy = all.filter(({ badQuotes, strayQuotes }) => badQuotes || strayQuotes).length < all.length / 2;
  const split = all.filter(({ cells }) => cells.length > 1);
  const width = commonest(split.map(({ cells }) => cells.length));
  const evenRows = split.filter(({ cells }) => cells.length === width).length;
  let counted: number | undefined;
  // Most files are settled without this count.
  const numbers = () => (counted ??= cellsWhere(split, isNumberWithEitherMark).length);
  return { delimiter, records: all, split, numbers, evenRows, isTidy, splitsMost: split.length > all.length / 2 };
}

/** Spaces also stand inside fields, so they separate only where no mark does, or where tabs and spaces are mixed. */
function isSpaced(spaces: ReturnType<typeof tryDelimiter>, mark: typeof spaces): boolean {
  if (!mark.splitsMost) return spaces.splitsMost && spaces.numbers() >= mark.numbers();
  if (spaces.isTidy && !mark.isTidy && spaces.evenRows > mark.evenRows) return true;
  if (spaces.evenRows < mark.evenRows || spaces.numbers() <= mark.numbers()) return false;
  if (mark.delimiter === "\t") return cellsWhere(mark.split, isRunOfNumbers).length > 0;
  // Commas that are all decimal marks separate nothing.
  const marked = cellsWhere(spaces.split, (cell) => cell.includes(mark.delimiter));
  return marked.every((cell) => /,\d/.test(cell) && isNumber(cell, ","));
}

const isRunOfNumbers = (cell: string) => cell.includes(" ") && cell.split(/ +/).every(isNumberWithEitherMark);

/** The mark that cuts the most numbers out of the text or, where there are none, the most rows of one width. */
function guessDelimiter(file: DataFile, head: CsvText): Preview {
  const [text] = head.pieces();
  const present = MARKS.filter((mark) => text.includes(mark)).map((mark) => tryDelimiter(head, mark));
  const trials = present.some(({ splitsMost }) => splitsMost) ? present : MARKS.map((mark) => tryDelimiter(head, mark));
  const [best] = trials.toSorted(
    (a, b) =>
      Number(b.splitsMost) - Number(a.splitsMost) ||
      Number(b.isTidy) - Number(a.isTidy) ||
      b.numbers() - a.numbers() ||
      b.evenRows - a.evenRows,
  );
  const mark = best.evenRows > 0 ? best : trials[MARKS.indexOf(",")];
  const spaces = tryDelimiter(head, SPACES);
  // A single line with spaces is more likely a sentence, unless it is a row to predict for.
  const isTable = spaces.evenRows > 1 || file.options.expect !== undefined;
  const { delimiter, records } = isTable && isSpaced(spaces, best) ? spaces : mark;
  if (delimiter !== ",") file.note(`The fields were taken to be separated by ${PLURALS[delimiter]} (--delimiter).`);
  return { delimiter, records };
}

export function chooseDelimiter(file: DataFile, head: CsvText, declared: string | undefined): Preview {
  const { delimiter: stated = declared } = file.options;
  if (stated === undefined) return guessDelimiter(file, head);
  const delimiter = SPELLED[stated] ?? stated;
  return { delimiter, records: recordsOf(head, delimiter) };
}

/** The mark that most fractions use. Any that use the other are reported when the table is read. */
export function chooseDecimalMark(
  file: DataFile,
  preview: readonly CsvRecord[],
  rows: CsvText,
  delimiter: string,
): DecimalMark {
  if (file.options.decimal) return file.options.decimal;
  const isFraction = (mark: DecimalMark) => (cell: string) => cell.includes(mark) && isNumber(cell, mark);
  const hasFractions = preview.some(({ cells }) => cells.some(isFraction(".")) || cells.some(isFraction(",")));
  // The first fraction may come far down.
  const records = delimiter === "," || hasFractions ? preview : recordsOf(headOf(rows, /\d[.,]\d/), delimiter);
  const withComma = cellsWhere(records, isFraction(","));
  if (withComma.length === 0 || withComma.length <= cellsWhere(records, isFraction(".")).length) return ".";
  if (withComma.every((cell) => /^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell))) {
    throw file.error(
      `the comma in ${show(withComma[0])} could mark decimals or thousands. ` +
        'For decimals pass --decimal ","; for thousands, save the file without the commas.',
    );
  }
  file.note("Commas in numbers were read as decimal marks (--decimal).");
  return ",";
}
