// Several views of the same samples, side by side.
import { count, SubspaceError, show } from "../../../core/errors.js";
import { Samples } from "../../../core/views.js";
import { listSome } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { classSizes } from "../label-values.js";
import { listAnnotations, toAnnotations } from "./annotations.js";
import { isCount, matchIds } from "./match-ids.js";
import { selectSamples } from "./select.js";

export interface View {
  readonly name: string;
  readonly draft: Draft;
}

interface Remarks {
  readonly notes: string[];
  readonly warnings: string[];
}

const mismatch = (message: string) => new SubspaceError("SHAPE_MISMATCH", message);

/** Undefined if the ids give no pairing. */
function pairById(first: View, other: View, { warnings }: Remarks): number[] | undefined {
  const [ids, theirs] = [first.draft.ids, other.draft.ids];
  if (!ids || !theirs) return undefined;
  const { rows } = matchIds(ids, theirs);
  const uses = classSizes(rows.flat());
  const repeated = rows.findIndex((own) => own.length > 1 || (uses.get(own[0]) ?? 0) > 1);
  if (repeated >= 0) {
    throw mismatch(
      `${first.name} and ${other.name} cannot be joined by id, since ${show(ids[repeated])} repeats. Give each row ` +
        "its own id, or both files one order.",
    );
  }
  const pairs = rows.map(([row = -1]) => row);
  // Row numbers that agree only in part say nothing of the samples.
  if (isCount(ids) || isCount(theirs)) return uses.size === Math.max(ids.length, theirs.length) ? pairs : undefined;
  if (uses.size > 0) return pairs;
  const examples = `${show(ids[0])}, ${show(theirs[0])}`;
  warnings.push(`${first.name} and ${other.name} share no id (${examples}), so their rows were paired by position.`);
  return undefined;
}

/** For each sample of the first, its row in the other, or -1. */
function pairUp(first: View, other: View, remarks: Remarks): number[] {
  const [byId, { rows }] = [pairById(first, other, remarks), first.draft.X];
  if (byId || other.draft.X.rows === rows) return byId ?? [...Array(rows).keys()];
  throw mismatch(`${first.name} has ${count(rows, "row")}, but ${other.name} has ${other.draft.X.rows}.`);
}

/** The samples that every view has, in the order of the first. */
function align(views: readonly View[], remarks: Remarks): Draft[] {
  const first = views.find(({ draft }) => draft.ids) ?? views[0];
  const pairings = views.map((view) => pairUp(first, view, remarks));
  const shared = [...pairings[0].keys()].filter((row) => pairings.every((rows) => rows[row] >= 0));
  if (shared.length === 0) throw mismatch("No sample is in all the views.");
  return views.map(({ name, draft }, at) => {
    const rows = shared.map((row) => pairings[at][row]);
    const kept = new Set(rows);
    const lost = draft.ids?.filter((_, row) => !kept.has(row)).map(show) ?? [];
    if (lost.length > 0)
      remarks.notes.push(
        `${name}: Left out ${count(lost.length, "sample")} that another view lacks: ${listSome(lost, 4)}.`,
      );
    else if (rows.some((row, place) => row !== place))
      remarks.notes.push(`${name}: Joined to ${first.name} by id (--id).`);
    return selectSamples(draft, rows);
  });
}

function checkLabelsAgree(views: readonly View[], parts: readonly Draft[], labelled: number): void {
  const { y } = parts[labelled];
  for (const [at, part] of parts.entries()) {
    const row = part.y.findIndex((label, place) => label !== null && String(label) !== String(y[place] ?? label));
    if (row < 0) continue;
    throw new SubspaceError(
      "INVALID_DATA_FILE",
      `${views[labelled].name} and ${views[at].name} give row ${row + 1} different labels. Put their rows in the same ` +
        "order, or name the label column with --label.",
    );
  }
}

/** The views' test parts side by side, if each has one. */
function joinTestParts(parts: readonly Draft[], labelled: number): Draft["test"] {
  const tests = parts.flatMap(({ test }) => test ?? []);
  if (tests.length < parts.length) return undefined;
  const views = tests.map(({ X }) => X);
  return { ...tests[labelled], X: Samples.read(views, "The test part", true).X };
}

export function joinViews(views: readonly View[]): Draft {
  const from = (kind: keyof Remarks) =>
    views.flatMap(({ name, draft }) => (draft[kind] ?? []).map((text) => `${name}: ${text}`));
  const remarks = { notes: from("notes"), warnings: from("warnings") };
  const parts = align(views, remarks);
  const labelled = Math.max(
    parts.findIndex(({ y }) => y.length > 0),
    0,
  );
  checkLabelsAgree(views, parts, labelled);
  const { y, labelName } = parts[labelled];
  const isNamed = parts.every(({ featureNames }) => featureNames !== undefined);
  const categories = parts.flatMap((part) => part.categories ?? Array.from(part.X.row(0), () => undefined));
  const { X, viewWidths } = Samples.read(
    parts.map((part) => part.X),
    "X",
    true,
  );
  return {
    X,
    viewWidths,
    y,
    labelName,
    featureNames: isNamed ? parts.flatMap((part) => part.featureNames ?? []) : undefined,
    categories: categories.some(Boolean) ? categories : undefined,
    ids: parts.find(({ ids }) => ids)?.ids,
    groups: parts.find(({ groups }) => groups)?.groups,
    annotations: toAnnotations(parts.flatMap(({ annotations }) => listAnnotations(annotations))),
    sampleSheet: parts.find(({ sampleSheet }) => sampleSheet)?.sampleSheet,
    test: joinTestParts(parts, labelled),
    ...remarks,
  };
}
