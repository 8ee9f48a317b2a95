// Text tables whose first lines declare their layout: GenePattern's GCT, and Orange's tables.
import { count } from "../../../core/errors.js";
import type { DataFile } from "../data-file.js";
import type { Declared } from "../table/table.js";
import type { CsvRecord } from "./preview.js";

export interface Convention extends Declared {
  readonly header: CsvRecord;
  readonly body: readonly CsvRecord[];
  /** How many rows the file says that it has. */
  readonly rows?: number;
}

const upTo = (length: number) => [...Array(length).keys()];

/** A version, a line of sizes, and the table. Version 1.3 has any number of descriptions on both sides. */
function readGct(file: DataFile, records: readonly CsvRecord[]): Convention | undefined {
  const joined = ({ cells }: CsvRecord) => cells.join(" ").trim();
  const isVersion = (record: CsvRecord) =>
    record.cells.find(Boolean)?.[0] === "#" && /^#1[., ][23]$/.test(joined(record));
  const start = records.slice(0, 8).findIndex(isVersion);
  const [sizes, header, ...body] = records.slice(start + 1);
  if (start < 0 || !header || !/^\d+\s+\d+(\s+\d+\s+\d+)?$/.test(joined(sizes))) return undefined;
  const [features, samples, descriptions = 1, rowsAboveFeatures = 0] = joined(sizes).split(/\s+/).map(Number);
  const named = header.cells.findLastIndex((cell) => cell !== "") - descriptions;
  if (named !== samples)
    throw file.errorAt(sizes.line, `this promises ${count(samples, "sample")}, but the header names ${named}.`);
  return { header, body, describing: upTo(1 + descriptions), rowsAboveFeatures, rows: features + rowsAboveFeatures };
}

const ORANGE_TYPE = /^(c|continuous|n|numeric|d|discrete|s|string|text|t|time|basket)$/i;
const ORANGE_FLAGS = /^((class|c|meta|m|ignore|i|weight|w|\S+=\S*)( |$))*$/i;

function declaredByOrange(types: readonly string[], flags: readonly string[]): Declared {
  const having = (flag: RegExp) =>
    upTo(types.length).filter((at) => flags[at]?.split(" ").some((word) => flag.test(word)));
  const [labelIndex, ...otherClasses] = having(/^c(lass)?$/i);
  const texts = upTo(types.length).filter((at) => /^(s|string|text|t|time)$/i.test(types[at]));
  const describing = [...having(/^(m|meta|i|ignore|w|weight)$/i), ...otherClasses, ...texts];
  const isCategory = (type: string, at: number) =>
    /^(d|discrete)$| /i.test(type) && at !== labelIndex && !describing.includes(at);
  return { labelIndex, describing, kinds: types.map((type, at) => (isCategory(type, at) ? "text" : undefined)) };
}

/** Names, types and roles on three lines, or on one as in "cD#species". */
function readOrange(_: DataFile, records: readonly CsvRecord[]): Convention | undefined {
  for (const [at, header] of records.slice(0, 4).entries()) {
    const [types, flags, ...below] = records.slice(at + 1);
    const marks = header.cells.map((cell) => /^([cmi]?)([CDTS]?)#(?=.)/.exec(cell)?.slice(0, 3));
    if (marks.some((mark) => mark?.[1] && mark[2])) {
      const cells = header.cells.map((cell, column) => cell.slice(marks[column]?.[0].length ?? 0));
      const declared = declaredByOrange(
        marks.map((mark) => mark?.[2] ?? ""),
        marks.map((mark) => mark?.[1] ?? ""),
      );
      return { ...declared, header: { ...header, cells }, body: records.slice(at + 1) };
    }
    if (!flags || types.line !== header.line + 1) continue;
    // A discrete column may list its values instead. A line of roles that is empty is no record.
    const isTypes = types.cells.every((cell) => cell === "" || ORANGE_TYPE.test(cell) || cell.includes(" "));
    const hasFlags = flags.line === types.line + 1;
    const areFlags =
      !hasFlags ||
      (flags.cells.every((cell) => ORANGE_FLAGS.test(cell)) && flags.cells.some((cell) => cell.length !== 1));
    if (!isTypes || !areFlags || types.cells.filter((cell) => ORANGE_TYPE.test(cell)).length < types.cells.length / 2)
      continue;
    return {
      ...declaredByOrange(types.cells, hasFlags ? flags.cells : []),
      header,
      body: hasFlags ? below : [flags, ...below],
    };
  }
  return undefined;
}

export function findConvention(file: DataFile, records: readonly CsvRecord[]): Convention | undefined {
  return file.options.header === false ? undefined : (readGct(file, records) ?? readOrange(file, records));
}
