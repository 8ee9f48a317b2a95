// What, in the labels and the rows themselves, makes a validation impossible or its score misleading.
import { count, SubspaceError, show } from "../core/errors.js";
import { encodeLabels, type Label, rowsByClass } from "../core/labels.js";
import { copiesAmong, equalRows, rowViews } from "./identical.js";
import { type LabelledData, pick } from "./labelled-data.js";
import { countTwins, keepTogether, setsBy } from "./row-sets.js";
import type { Split } from "./splits.js";

type Design = Pick<LabelledData, "X" | "y" | "groups">;

export interface CheckedDesign {
  /** The given groups, joined so that identical rows stay together. Undefined if any split will do. */
  readonly groups: readonly Label[] | undefined;
  readonly warnings: string[];
}

/** How each kind of warning starts. A model keeps its warnings as text, so this is what tells them apart. */
const OPENINGS = {
  continuous: "The labels look continuous",
  single: "Some classes are too small to test",
  unequal: "The classes are very unequal",
  copies: "Some rows are identical",
};

/** Undefined for a warning that is not of these checks. */
export const kindOfWarning = (warning: string) =>
  (Object.keys(OPENINGS) as (keyof typeof OPENINGS)[]).find((kind) => warning.startsWith(`${OPENINGS[kind]}: `));

/** Fewer distinct numbers than this may well be doses or grades. */
const FEWEST_MEASUREMENTS = 10;
/** The largest class is this many times the smallest; or half as many times, and the smallest has under `RARE` rows. */
const UNEQUAL = 9;
const RARE = 5;

interface Class {
  readonly label: Label;
  readonly rows: readonly number[];
}

const degenerate = (message: string) => new SubspaceError("DEGENERATE_DATA", message);

/** Whole numbers may name the people of a gallery, so only fractions that seldom repeat are refused. */
function continuousWarning(classes: readonly Class[], rows: number): string | undefined {
  const values = classes.map(({ label }) => Number(label));
  const single = classes.filter((each) => each.rows.length === 1).length;
  if (values.length < FEWEST_MEASUREMENTS || values.some(Number.isNaN) || 3 * single <= values.length) return undefined;
  const message =
    `${OPENINGS.continuous}: ${values.length} values in ${rows} rows. A classifier takes each value for a class of ` +
    "its own. If they are measurements, cut them into a few ranges, or use regression.";
  if (2 * single > rows && !values.every(Number.isInteger)) throw degenerate(message);
  return message;
}

/** `classes` has the smallest first. */
function sizeWarnings(classes: readonly Class[], rows: number): string[] {
  const warnings: string[] = [];
  const single = classes.filter((each) => each.rows.length === 1);
  if (single.length > 0) {
    const which = single.length > 1 ? `${single.length} classes, such as ${show(single[0].label)}, have` : undefined;
    warnings.push(
      `${OPENINGS.single}: ${which ?? `${show(single[0].label)} has`} only one row. A model that is tested on such a ` +
        "row has never seen its class, and gets it wrong.",
    );
  }
  const [smallest, largest] = [classes[0], classes[classes.length - 1]];
  const [few, many] = [smallest.rows.length, largest.rows.length];
  if (many >= few * (few < RARE ? UNEQUAL / 2 : UNEQUAL)) {
    warnings.push(
      `${OPENINGS.unequal}: ${show(largest.label)} has ${many} rows, and ${show(smallest.label)} has ${few}. Always ` +
        `guessing ${show(largest.label)} is ${((100 * many) / rows).toFixed(1)} % right, so accuracy says little. ` +
        `Score by balancedAccuracy${few < RARE ? `, and mind that ${count(few, "row")} cannot measure a class well` : ""}.`,
    );
  }
  return warnings;
}

/** The estimators would say that every label is the same, which is true only of the split. */
function requireTwoClassesToTrain({ y, groups }: Design, classes: readonly Class[], splits?: readonly Split[]): void {
  const lopsided = splits?.find(({ train }) => train.every((row) => y[row] === y[train[0]]));
  if (splits ? lopsided === undefined : classes.length > 2) return;
  const absent = classes.filter(({ label }) => lopsided === undefined || label !== y[lopsided.train[0]]);
  const lone = absent.find(({ rows }) => new Set(groups ? pick(groups, rows) : rows).size === 1);
  if (lone !== undefined) {
    const unit = lone.rows.length === 1 ? "row" : "group";
    throw degenerate(
      `Class ${show(lone.label)} has only one ${unit}, so the split that tests it is left with one class to train on. ` +
        `Validation needs at least two ${unit}s of each of two classes.`,
    );
  }
  if (lopsided === undefined) return;
  throw degenerate(
    `A split trains on class ${show(y[lopsided.train[0]])} alone, as no row of ${show(absent[0].label)} is among its ` +
      "training rows. Each split needs at least two classes to train on.",
  );
}

function checkCopies({ X, y, groups }: Design, splits?: readonly Split[]): CheckedDesign {
  const rows = rowViews(X);
  const sets = copiesAmong(rows, equalRows(rows)).filter((set) => !groups || new Set(pick(groups, set)).size > 1);
  if (sets.length === 0 || (splits && countTwins(sets, X.rows, splits) === 0)) return { groups, warnings: [] };
  const found = `${OPENINGS.copies}: ${sets.flat().length} rows in ${count(sets.length, "set")}, such as rows ${sets[0][0]} and ${sets[0][1]}.`;
  const parted = `${found} The splits part them, so the score may be too high.`;
  const given = setsBy(groups ?? []);
  if (splits) return { groups, warnings: [`${parted} Remove the copies, or give each set one value in groups.`] };
  // A group for each row is the way to say that the rows are independent.
  if (groups && given.length === 0) return { groups: undefined, warnings: [parted] };
  const joined = keepTogether(y, X.rows, given, sets);
  if (joined.kept.length === 0 || !joined.canNest)
    return { groups, warnings: [`${parted} Too few rows are distinct to keep them together.`] };
  const exception = joined.whole.length > 0 ? ", unless it is a whole class, whose score may then be too high" : "";
  return { groups: joined.groups, warnings: [`${found} Each set is kept together in every split${exception}.`] };
}

/**
 * Throws if nothing can be validated, and warns of what makes a score misleading. With `splits`, which are then fixed,
 * it only warns of identical rows that they part.
 */
export function checkDesign(design: Design, splits?: readonly Split[]): CheckedDesign {
  const { y } = design;
  const encoded = encodeLabels(y);
  const classes = rowsByClass(encoded)
    .map((rows, code) => ({ label: encoded.classes[code], rows }))
    .sort((a, b) => a.rows.length - b.rows.length);
  // The estimator has the right words for a single class.
  if (classes.length < 2) return { groups: design.groups, warnings: [] };
  const continuous = continuousWarning(classes, y.length);
  requireTwoClassesToTrain(design, classes, splits);
  const { groups, warnings } = checkCopies(design, splits);
  return { groups, warnings: [...(continuous ? [continuous] : sizeWarnings(classes, y.length)), ...warnings] };
}
