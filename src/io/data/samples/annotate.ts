// What follows the reader of any format: the sample sheet, the labels, and which samples and features are kept.
import { count, show, suggestion } from "../../../core/errors.js";
import type { Label } from "../../../core/labels.js";
import { Matrix } from "../../../core/matrix.js";
import { DataFile, listSome } from "../data-file.js";
import type { AnnotatedDataset, Dataset, Draft, ReadOptions } from "../dataset.js";
import { findEachNamed, findNamed, resolveRange } from "../find-columns.js";
import { classSizes } from "../label-values.js";
import { isBatchName } from "../vocabulary.js";
import { areTwins, listAnnotations, toAnnotations } from "./annotations.js";
import { describeSamples } from "./describe-samples.js";
import { withoutLeaks } from "./label-leaks.js";
import { selectFeatures, selectSamples } from "./select.js";

/** A table's reader has seen to this itself, and a folder's has matched a model's features. */
function keepFeatures(file: DataFile, draft: Draft): Draft {
  const { features, expect } = file.options;
  if (draft.reading?.columns || (features === undefined && (!expect || draft.files))) return draft;
  const all = Array.from({ length: draft.X.cols }, (_, index) => ({ index, name: draft.featureNames?.[index] }));
  const columns = features === undefined ? all : resolveRange(file, all, features);
  const wanted = draft.featureNames && expect?.featureNames;
  const found = wanted ? findEachNamed(columns, wanted) : columns;
  const absent = wanted?.filter((_, at) => !found[at]).map(show) ?? [];
  if (absent.length > 0)
    throw file.error(`it names no feature ${listSome(absent)}, as the model needs.`, "SHAPE_MISMATCH");
  if (expect && found.length !== expect.features) {
    throw file.error(
      `it has ${count(found.length, "feature")}, but the model takes ${expect.features}.`,
      "SHAPE_MISMATCH",
    );
  }
  return selectFeatures(
    draft,
    found.map((column) => column?.index ?? 0),
  );
}

/** A sheet may describe the test part too. Without labels of its own, that part cannot go with a labelled one. */
function describeBothParts(file: DataFile, draft: Draft): Draft {
  const { X, ids, test, sampleSheet } = draft;
  if (!sampleSheet || !test || test.y.length > 0) return describeSamples(file, draft);
  const passOver = (data: Draft) => {
    file.note(`The test part was passed over, since ${sampleSheet.name} lacks labels for it.`);
    return { ...data, test: undefined };
  };
  if (!ids || !test.ids || sampleSheet.columns.length === 1) return passOver(describeSamples(file, draft));
  const both = describeSamples(file, { ...draft, X: new Matrix(X.rows + test.X.rows, 0), ids: [...ids, ...test.ids] });
  const training = { ...selectSamples(both, [...ids.keys()]), X };
  const y = both.y.slice(X.rows).filter((label) => label !== null);
  return y.length === test.X.rows ? { ...training, test: { ...test, y } } : passOver(training);
}

function keepClasses(file: DataFile, draft: Draft): Draft {
  const { classes = [] } = file.options;
  if (classes.length === 0 || draft.whyNoLabels || (file.options.expect && draft.y.length === 0)) return draft;
  if (draft.y.length === 0) throw file.error("it has no labels for --classes to choose by.", "INVALID_OPTION");
  const known = [...classSizes(draft.y).keys()].map(String);
  const unknown = classes.map(String).find((wanted) => !known.includes(wanted));
  if (unknown !== undefined && !file.options.expect) {
    const hint = suggestion(unknown, known);
    throw file.error(
      `there is no class ${show(unknown)} for --classes. It has ${listSome(known.map(show))}.${hint}`,
      "INVALID_OPTION",
    );
  }
  const wanted = new Set(classes.map(String));
  const rowsIn = ({ y }: Pick<Draft, "y">) =>
    [...y.keys()].filter((row) => y[row] !== null && wanted.has(String(y[row])));
  const rows = rowsIn(draft);
  if (rows.length === 0) throw file.error("it has no sample of the classes in --classes.", "INVALID_OPTION");
  if (rows.length < draft.X.rows)
    file.note(
      `Kept the ${count(rows.length, "sample")} of ${listSome([...wanted])}, out of ${draft.X.rows} (--classes).`,
    );
  const { test } = draft;
  return {
    ...selectSamples(draft, rows),
    ...(test && test.y.length > 0 && { test: selectSamples(test, rowsIn(test)) }),
  };
}

/** Work that needs no labels keeps every sample, and then has the labels only as an annotation. */
function keepLabelled(file: DataFile, draft: Draft): Draft {
  const { y, ids, labelName = "label" } = draft;
  const unlabelled = [...y.keys()].filter((row) => y[row] === null);
  if (unlabelled.length === 0) return draft;
  const which = listSome(
    unlabelled.map((row) => (ids ? show(ids[row]) : `number ${row + 1}`)),
    4,
  );
  const lack = `${count(unlabelled.length, "sample")} of ${y.length} without a label: ${which}`;
  if (file.options.expect || file.options.labelsOptional) {
    file.note(`Passed over the labels, since there ${unlabelled.length === 1 ? "is" : "are"} ${lack}.`);
    const annotations = toAnnotations([{ name: labelName, values: y }, ...listAnnotations(draft.annotations)]);
    return { ...draft, y: [], labelName: undefined, annotations };
  }
  if (unlabelled.length === y.length)
    throw file.error(`every label in ${show(labelName)} is missing (--label, --labels).`);
  file.note(`Left out ${lack}.`);
  return selectSamples(
    draft,
    [...y.keys()].filter((row) => y[row] !== null),
  );
}

function complete(file: DataFile, { groups, ...draft }: Draft): Dataset {
  const isKnown = (value: Label | null) => value !== null;
  const gap = groups?.indexOf(null) ?? -1;
  if (gap >= 0 && !file.options.expect) {
    throw file.error(`sample ${draft.ids ? show(draft.ids[gap]) : gap + 1} has no value for --groups. Fill it in.`);
  }
  return { ...draft, y: draft.y.filter(isKnown), ...(groups && gap < 0 && { groups: groups.filter(isKnown) }) };
}

function warnOfConfounding(file: DataFile, { y, annotations }: Dataset): void {
  for (const { name, values } of listAnnotations(annotations)) {
    if (
      !isBatchName(name) ||
      classSizes(values).size < 2 ||
      classSizes(values).size === y.length ||
      !areTwins(values, y)
    )
      continue;
    file.warn(`Each class has its own ${show(name)}, so a model may learn that and not the classes.`);
  }
}

function warnOfSummaryRow(file: DataFile, { y, ids }: Dataset): void {
  const isSummary = (name: Label | undefined) => /^(grand )?(total|sum|mean|average)s?:?$/i.test(String(name));
  const name = [ids ?? [], y].find((names) => isSummary(names.at(-1)) && !names.slice(0, -1).some(isSummary))?.at(-1);
  if (name !== undefined) file.warn(`The last sample is called ${show(name)}. If it sums up the others, remove it.`);
}

function noteCategories(file: DataFile, { categories = [], featureNames, reading }: Dataset): void {
  const places = reading?.samples === "rows" ? [...(reading.columns ?? []).entries()] : [];
  const positions = places.filter(([, { role }]) => role === "feature").map(([at]) => at + 1);
  const titleOf = (feature: number) =>
    (positions.length > 0 ? `column ${positions[feature]}` : `feature ${feature + 1}`) +
    (featureNames?.[feature] ? ` (${show(featureNames[feature])})` : "");
  const texts = [...categories.keys()].filter((feature) => categories[feature]);
  if (texts.length > 0) file.note(`Read ${listSome(texts.map(titleOf))} as codes of categories (--ignore, --label).`);
}

/** `name` is what messages call the data. */
export function annotate(name: string, options: ReadOptions, draft: Draft): AnnotatedDataset {
  const { notes, warnings = [] } = draft;
  const file = new DataFile(name, new Uint8Array(), options, { notes, warnings }).beside(draft.sampleSheet);
  const steps = [keepFeatures, describeBothParts, keepClasses, keepLabelled];
  const dataset = complete(
    file,
    steps.reduce((data, step) => step(file, data), draft),
  );
  if (dataset.whyNoLabels && options.labelsOptional)
    file.note("No column looks like labels, so all are features (--label).");
  else if (dataset.whyNoLabels && !options.expect) file.warn(dataset.whyNoLabels);
  const finished = { ...dataset, annotations: dataset.annotations ?? {}, warnings };
  if (options.label === false) finished.reading = { ...dataset.reading, skippedLabels: true };
  if (options.expect) return finished;
  warnOfSummaryRow(file, dataset);
  if (dataset.y.length > 0) warnOfConfounding(file, dataset);
  const isGuessed = (column: string) =>
    !isBatchName(column) && !options.ignore?.some((wanted) => findNamed([{ name: column }], String(wanted)));
  const aside =
    draft.reading?.columns && options.features === undefined
      ? Object.keys(draft.annotations ?? {}).filter(isGuessed)
      : [];
  const clean = withoutLeaks(file, finished, aside);
  noteCategories(file, clean);
  return clean;
}
