import { show } from "../../../core/errors.js";
import { type DecimalMark, isNumber, isNumberWithEitherMark } from "../cells.js";
import type { DataFile } from "../data-file.js";
import { type CsvRecord, type CsvText, previewRecords } from "./records.js";

/** The comma comes last and so loses a tie, since it may be a decimal mark. */
const DELIMITERS = { "\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas" };

/** Excel's way of stating the delimiter, on a line of its own. */
export function declaredDelimiter({ text }: CsvText): string | undefined {
  return /^"?sep=([^"\n])"?[,;\t]*\n/i.exec(text)?.[1];
}

/** The delimiter that cuts the most numbers out of the text. */
function guessDelimiter(file: DataFile, csv: CsvText): string {
  const candidates = Object.entries(DELIMITERS).map(([delimiter, plural]) => {
    const split = previewRecords(csv, delimiter).filter(({ cells }) => cells.length > 1);
    const numbers = split.reduce((total, { cells }) => total + cells.filter(isNumberWithEitherMark).length, 0);
    return { delimiter, plural, numbers };
  });
  const [best] = candidates.sort((a, b) => b.numbers - a.numbers);
  if (best.numbers === 0 || best.delimiter === ",") return ",";
  file.note(`The fields were taken to be separated by ${best.plural} (--delimiter).`);
  return best.delimiter;
}

export function chooseDelimiter(file: DataFile, csv: CsvText, declared: string | undefined): string {
  const { delimiter } = file.options;
  if (delimiter === "tab" || delimiter === "\\t") return "\t";
  return delimiter ?? declared ?? guessDelimiter(file, csv);
}

/** The mark that most fractions use. Any that use the other are reported when the table is read. */
export function chooseDecimalMark(file: DataFile, preview: readonly CsvRecord[]): DecimalMark {
  if (file.options.decimal) return file.options.decimal;
  const cells = preview.flatMap((record) => record.cells);
  const fractionsWith = (mark: DecimalMark) => cells.filter((cell) => cell.includes(mark) && isNumber(cell, mark));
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
