import { hasTag } from "../../backend/protocol.js";
import { SubspaceError, show, suggestion } from "../../core/errors.js";
import { isLabel } from "../../core/labels.js";
import type { ImageShape } from "../../methods/image/image-shape.js";
import type { DataFile } from "./data-file.js";
import type { Categories, Color, ReadOptions } from "./dataset.js";
import type { ColumnPlaces } from "./reading.js";

export type OptionName = keyof ReadOptions;

/** These hold for every format and folder, since `annotate` sees to them. */
export const SAMPLE_OPTIONS: readonly OptionName[] = [
  ...(["label", "labels", "labelsOptional", "id", "groups", "classes", "notMissing"] as const),
  ...(["features", "expect"] as const),
];
export const TABLE_OPTIONS: readonly OptionName[] = [
  ...SAMPLE_OPTIONS,
  ...(["samples", "ignore", "categorical", "missing", "encoding"] as const),
];
export const VARIABLE_OPTIONS: readonly OptionName[] = [...SAMPLE_OPTIONS, "x", "y", "samples"];

type Rule = readonly [wanted: string, accepts: (value: unknown) => boolean];

const isText = (value: unknown) => typeof value === "string";
const isCount = (value: unknown) => Number.isInteger(value) && Number(value) >= 0;
const isColumn = (value: unknown) => isText(value) || (isCount(value) && value !== 0);

export const isImageShape = (value: unknown): value is ImageShape =>
  Array.isArray(value) && value.length === 2 && value.every((side) => isCount(side) && side > 0);
export const isColor = (value: unknown): value is Color => value === "grey" || value === "rgb";

/** Not by `instanceof`, which fails for what comes from an iframe. */
export const isBlob = (value: unknown): value is Blob =>
  typeof Object(value).arrayBuffer === "function" || hasTag(value, "File") || hasTag(value, "Blob");

const isTextList = (value: unknown) => Array.isArray(value) && value.every(isText);

/** JSON writes null for a column without categories. */
export const isCategories = (value: unknown): value is Categories =>
  Array.isArray(value) && value.every((list) => isTextList(list ?? []));

export function isColumnPlaces(value: unknown): value is ColumnPlaces {
  const { width, label = 0, ignored }: Partial<ColumnPlaces> = Object(value);
  return isCount(width) && isCount(label) && Array.isArray(ignored) && ignored.every(isCount);
}

function isExpectation(value: unknown): boolean {
  const {
    features,
    featureNames,
    labelName,
    categories,
    places,
    imageShape,
    color,
  }: Partial<NonNullable<ReadOptions["expect"]>> = Object(value);
  const namesFit = Array.isArray(featureNames) && featureNames.length === features && featureNames.every(isText);
  const imagesFit = (imageShape === undefined || isImageShape(imageShape)) && isColor(color ?? "grey");
  const categoriesFit = categories === undefined || (isCategories(categories) && categories.length === features);
  if (!categoriesFit || !(places === undefined || isColumnPlaces(places))) return false;
  return imagesFit && isCount(features) && (featureNames === undefined || namesFit) && isText(labelName ?? "");
}

const COLUMNS: Rule = [
  "a list of names or positions counted from 1",
  (value) => Array.isArray(value) && value.every(isColumn),
];

const COLUMN: Rule = ["a column's name, or a position counted from 1", isColumn];

const RULES: Readonly<Record<OptionName, Rule>> = {
  label: ["a column's name, a position counted from 1, or false", (value) => value === false || isColumn(value)],
  labels: [
    "a path, a sheet's name, a File, or { name, bytes }",
    (value) => isText(value) || isBlob(value) || ArrayBuffer.isView(Object(value).bytes),
  ],
  id: COLUMN,
  groups: COLUMN,
  classes: ["a list of labels", (value) => Array.isArray(value) && value.every(isLabel)],
  features: ['two columns such as "M1:M181"', (value) => isText(value) && value.includes(":")],
  notMissing: ["a list of strings", isTextList],
  labelsOptional: ["true or false", (value) => typeof value === "boolean"],
  header: ["true or false", (value) => typeof value === "boolean"],
  delimiter: ['one character, "tab" or "space"', (value) => isText(value) && /^([^"\r\n]|tab|space|\\t)$/.test(value)],
  decimal: ['"." or ","', (value) => value === "." || value === ","],
  encoding: ["the name of an encoding", isText],
  skipLines: ["a whole number, 0 or more", isCount],
  ignore: COLUMNS,
  categorical: COLUMNS,
  missing: ["a list of strings", isTextList],
  x: ["the name of a variable", isText],
  y: ["the name of a variable", isText],
  samples: ['"rows" or "columns"', (value) => value === "rows" || value === "columns"],
  sheet: ["a sheet's name, or a position counted from 1", isColumn],
  firstIndex: ["0 or 1", (value) => value === 0 || value === 1],
  size: ["[height, width], such as [128, 48]", isImageShape],
  color: ['"grey" or "rgb"', isColor],
  layout: ['"classes" or "cameras"', (value) => value === "classes" || value === "cameras"],
  expect: [
    "{ features, featureNames?, labelName?, categories?, places?, imageShape?, color? } with one name for each feature",
    isExpectation,
  ],
};

export const READ_OPTION_NAMES = Object.keys(RULES);

function isOptionName(name: string): name is OptionName {
  return Object.hasOwn(RULES, name);
}

/** Checks each option's value, and returns the names of those that are set. */
export function checkReadOptions(options: ReadOptions): OptionName[] {
  const given: OptionName[] = [];
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!isOptionName(name)) {
      const hint = suggestion(name, READ_OPTION_NAMES);
      throw new SubspaceError("INVALID_OPTION", `There is no option ${show(name)} for reading data.${hint}`);
    }
    const [wanted, accepts] = RULES[name];
    if (!accepts(value)) {
      throw new SubspaceError("INVALID_OPTION", `The option ${name} must be ${wanted}, not ${show(value)}.`);
    }
    if (!Array.isArray(value) || value.length > 0) given.push(name);
  }
  return given;
}

export function checkOptionsApply(file: DataFile, applicable: readonly OptionName[], format: string): void {
  const misplaced = checkReadOptions(file.options).find((option) => !applicable.includes(option));
  if (misplaced) throw file.error(`${flagOf(misplaced)} does not apply to ${format}.`, "INVALID_OPTION");
}

/** The command line's spelling of an option. */
export function flagOf(option: OptionName): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
