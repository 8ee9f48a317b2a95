import { count } from "../../../core/errors.js";
import type { DataFile } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { checkValueCount, checkVariableCount } from "../limits.js";
import { linesOf } from "../lines.js";
import { checkOptionsApply, TABLE_OPTIONS, VARIABLE_OPTIONS } from "../read-options.js";
import type { Table } from "../table/table.js";
import { tableToDataset } from "../table/table-to-dataset.js";
import { decodeText } from "../text.js";
import { FEATURE_NAMES, LABEL_NAMES, SAMPLE_NAMES } from "../variables/names.js";
import { variablesToDataset } from "../variables/variables-to-dataset.js";
import { fieldsOf, isObject, isScalar, type Json, type JsonObject, parseJson, withoutRemarks } from "./parse.js";
import { arraysTable, numbered, type Rows, rowsTable } from "./rows.js";
import { isNumeric, jsonVariable } from "./variables.js";

type Fields = ReadonlyMap<string, Json>;

const isRows = (value: Json | undefined): value is Json[] =>
  Array.isArray(value) && value.length > 0 && !isScalar(value[0]);
const isValues = (value: Json | undefined): value is Json[] => Array.isArray(value) && value.every(isScalar);

function fromTable(file: DataFile, table: Table): Draft {
  checkOptionsApply(file, [...TABLE_OPTIONS, "header"], "a JSON table");
  return tableToDataset(file, table);
}

export function readJson(file: DataFile): Draft {
  const text = withoutRemarks(decodeText(file));
  // Within one document, a comma would stand between the end of one value and the start of the next.
  if (/[}\]][^\S\n]*\n\s*[{[]/.test(text)) {
    const lines: Rows = function* () {
      for (const { content, line } of linesOf(text)) yield [parseJson(file, content, line), line];
    };
    return fromTable(file, rowsTable(file, lines));
  }
  const document = parseJson(file, text);
  const byRow = file.with({}, "row");
  if (isObject(document)) return readObject(byRow, document);
  // A list of values is one sample.
  const rows = Array.isArray(document) && (document.length === 0 || isRows(document)) ? document : [document];
  return fromTable(byRow, rowsTable(byRow, numbered(rows)));
}

function readObject(file: DataFile, document: JsonObject): Draft {
  const fields = new Map(fieldsOf(document));
  const table = file.options.x === undefined && file.options.y === undefined ? tableIn(file, fields) : undefined;
  if (table) return fromTable(file, table);
  const values = [...fields.values()];
  if (values.some(isRows) || file.options.x !== undefined) return fromVariables(file, fields);
  if (values.length > 0 && values.every(isValues))
    return fromTable(file, columnsTable(file, [...fields.keys()], values));
  if (values.length > 0 && values.every(isObject))
    return fromTable(file, indexedTable(file, [...fields.keys()], values));
  // One line of JSON Lines.
  return fromTable(file, rowsTable(file, numbered([document])));
}

function fromVariables(file: DataFile, fields: Fields): Draft {
  checkOptionsApply(file, [...VARIABLE_OPTIONS, "encoding"], "JSON that holds a matrix");
  checkVariableCount(file, fields.size);
  const variables = [...fields].map(([name, value]) => jsonVariable(file, name, value));
  const dataset = variablesToDataset(file, variables, 0);
  const labelName = fields.get("labelName");
  return typeof labelName === "string" && dataset.y.length > 0 ? { ...dataset, labelName } : dataset;
}

/** The table in an object that wraps one: records, rows with their `columns`, or an X that has more than numbers. */
function tableIn(file: DataFile, fields: Fields): Table | undefined {
  const [rows, rival] = [...fields.values()].filter(isRows);
  if (!rows || rival) return undefined;
  const find = (pattern: RegExp) => [...fields].find(([name, value]) => pattern.test(name) && isValues(value)) ?? [];
  const [[, given], [labelName = "y", y]] = [find(FEATURE_NAMES), find(LABEL_NAMES)];
  const names = isValues(given) ? given.map(String) : undefined;
  const isMatrix = !file.options.expect?.categories && rows.every((row) => Array.isArray(row) && row.every(isNumeric));
  if (!isValues(y)) {
    if (isObject(rows[0])) return rowsTable(file, numbered(rows));
    return fields.has("columns") || !isMatrix ? arraysTable(file, numbered(rows), names) : undefined;
  }
  if (isMatrix || ![...fields].some(([name, value]) => value === rows && SAMPLE_NAMES.test(name))) return undefined;
  if (y.length !== rows.length) {
    throw file.error(`it has ${count(rows.length, "row")}, but ${labelName} has ${count(y.length, "label")}.`);
  }
  const labelled = numbered(rows.map((row, at) => (isObject(row) ? { ...row, [labelName]: y[at] } : [row, y[at]])));
  const stated = fields.get("labelName");
  const allNames = names && [...names, typeof stated === "string" ? stated : labelName];
  const table = isObject(rows[0])
    ? rowsTable(file, labelled)
    : arraysTable(file.with({ header: false }), labelled, allNames);
  return { ...table, labelIndex: isObject(rows[0]) ? table.names?.indexOf(labelName) : table.width - 1 };
}

/** { "length": [5.1, 4.9], "species": ["a", "b"] } */
function columnsTable(file: DataFile, names: readonly string[], columns: readonly Json[][]): Table {
  const { length } = columns[0];
  const other = columns.findIndex((column) => column.length !== length);
  if (other !== -1) {
    throw file.error(
      `the column ${names[0]} has ${count(length, "value")}, but ${names[other]} has ${columns[other].length}.`,
    );
  }
  if (length === 0) throw file.error("it has no rows of data.");
  checkValueCount(file, length, names.length);
  const rows: Rows = function* () {
    for (let row = 0; row < length; row++) yield [columns.map((column) => column[row]), row + 1];
  };
  return arraysTable(file, rows, names);
}

/** What pandas writes by default, { column: { index: value } }, or with orient="index", { index: { column: value } }. */
function indexedTable(file: DataFile, names: readonly string[], objects: JsonObject[]): Table {
  const index = [...new Set(objects.flatMap((object) => Object.keys(object)))];
  const allIntegers = (keys: readonly string[]) => keys.every((key) => /^ ?\d+$/.test(key));
  // A record mixes numbers with a label, where a column holds one type.
  const isMixed = (object: JsonObject) => new Set(Object.values(object).map(isNumeric)).size > 1;
  if (!allIntegers(index) && (allIntegers(names) || objects.every(isMixed))) return rowsTable(file, numbered(objects));
  file.note("The outer keys were taken to name the columns, and the inner keys the rows.");
  checkValueCount(file, index.length, names.length);
  const columns = objects.map((object) => index.map((key) => (Object.hasOwn(object, key) ? object[key] : null)));
  return columnsTable(file, names, columns);
}
