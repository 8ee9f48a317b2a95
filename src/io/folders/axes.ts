// Whether spectra were measured at the same points.
import { count, SubspaceError, show } from "../../core/errors.js";
import { parseNumber } from "../data/cells.js";
import type { ReadOptions } from "../data/dataset.js";
import type { Spectrum } from "./spectrum.js";

/** Half a unit in the last of six significant digits, which is how C prints a number. */
const RELATIVE_ROUNDING = 5e-6;
const MAX_DECIMALS = 8;

function roundingOf(axis: readonly number[]): number {
  let decimals = 0;
  while (decimals < MAX_DECIMALS && axis.some((value) => Number(value.toFixed(decimals)) !== value)) decimals++;
  return 0.5 * 10 ** -decimals;
}

/** Tells whether a value is the point `at` of the axis but for rounding. That is never a quarter of a step or more. */
function matcherFor(axis: readonly number[], others: readonly number[]): (at: number, value: number) => boolean {
  const rounding = Math.max(roundingOf(axis), roundingOf(others)) * (1 + RELATIVE_ROUNDING);
  return (at, value) => {
    const step = Math.abs(axis[at] - axis[at === 0 ? 1 : at - 1]);
    const allowed = Math.min(Math.max(rounding, RELATIVE_ROUNDING * Math.abs(value)), step / 4);
    return axis[at] === value || Math.abs(axis[at] - value) < allowed;
  };
}

const rises = (axis: readonly number[]) => axis[0] < axis[axis.length - 1];

/** The values of a spectrum, in the order of the first one's axis. */
export function valuesAlong(first: Spectrum, { file, axis, values, lines }: Spectrum): number[] {
  const differ = (theirs: string, ours: string) =>
    new SubspaceError(
      "SHAPE_MISMATCH",
      `The axes differ: ${first.file.name} has ${theirs}, but ${file.name} has ${ours}. Export or interpolate all ` +
        "spectra on one axis, and move away any file that is not a spectrum.",
    );
  if (!first.axis !== !axis) throw axis ? differ("no axis", "one") : differ("an axis", "none");
  const isReversed = first.axis && axis && rises(first.axis) !== rises(axis);
  const inOrder = (list: number[]) => (isReversed ? list.toReversed() : list);
  const extent = (length: number, points?: number[]) =>
    count(length, "point") + (points ? ` from ${points[0]} to ${points.at(-1)}` : "");
  if (values.length !== first.values.length) {
    throw differ(extent(first.values.length, first.axis), extent(values.length, axis));
  }
  if (first.axis && axis) {
    const [points, matches] = [inOrder(axis), matcherFor(first.axis, axis)];
    const at = points.findIndex((point, place) => !matches(place, point));
    if (at >= 0) {
      throw differ(`${first.axis[at]} on line ${first.lines[at]}`, `${points[at]} on line ${inOrder(lines)[at]}`);
    }
  }
  return inOrder(values);
}

/** The number in a name such as 900.0, X900 or 900 nm, or NaN. */
function pointIn(name: string): number {
  const [, numeral = ""] = /^(?:[a-z]+[_ ]?)?(-?\d[\d.,]*(?:e[+-]?\d+)?)(?:[_ ]?[a-zµ].*)?$/i.exec(name) ?? [];
  return parseNumber(numeral.replace(",", "."), ".");
}

/** Where on the axis each of a model's features is. Undefined if they can only be taken in order. */
export function placesForModel({ file, axis, values }: Spectrum, expect: NonNullable<ReadOptions["expect"]>) {
  const names = expect.featureNames ?? [];
  const points = names.map(pointIn);
  const matches = matcherFor(axis ?? [], points);
  const unused = new Set(axis?.keys());
  const places = points.map((point) => {
    for (const at of unused) if (matches(at, point) && unused.delete(at)) return at;
    return -1;
  });
  if (names.length > 0 && !places.includes(-1)) return places;
  // Names such as V1, V2 and V3 only count the features.
  const onlyCount = points.every((point, at) => point === points[0] + at && (points[0] === 0 || points[0] === 1));
  if (axis && !onlyCount) {
    throw file.error(
      `its axis, from ${axis[0]} to ${axis.at(-1)}, lacks ${show(names[places.indexOf(-1)])}, which the model needs. ` +
        `Export or interpolate the spectra on the model's axis, from ${names[0]} to ${names.at(-1)}.`,
      "SHAPE_MISMATCH",
    );
  }
  if (values.length === expect.features) return undefined;
  throw file.error(
    `it has ${count(values.length, "point")}, but the model needs ${expect.features}.`,
    "SHAPE_MISMATCH",
  );
}
