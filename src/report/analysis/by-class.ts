// The values of a few features in each class: box plots for few classes, and a heat map for many.
import { encodeLabels, rowsByClass } from "../../core/labels.js";
import { pick } from "../../evaluation/labelled-data.js";
import type { FeatureTest } from "../../workflow/test-features.js";
import { MOST_NAMED } from "../charts/grid.js";
import type { ReportData } from "../findings.js";
import { sampleOf } from "../pictures/sample.js";
import { moments } from "../pictures/score-features.js";
import type { Box, Explanation } from "../sections.js";

const MOST_BOXES = 5;
const [IN_BOXES, IN_HEAT_MAP] = [8, 20];
const MOST_POINTS = 150;

/** Tukey's, with quartiles as R and NumPy give them. */
function boxOf(all: readonly number[]): Box | null {
  const values = all.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  if (values.length === 0) return null;
  const quartiles = [0.25, 0.5, 0.75].map((share) => {
    const place = share * (values.length - 1);
    return values[Math.floor(place)] + (place % 1) * (values[Math.ceil(place)] - values[Math.floor(place)]);
  });
  const [first, , third] = quartiles;
  const near = values.filter(
    (value) => value >= first - 1.5 * (third - first) && value <= third + 1.5 * (third - first),
  );
  return { quartiles, low: Math.min(near[0] ?? first, first), high: Math.max(near.at(-1) ?? third, third) };
}

const orNull = (value: number) => (Number.isFinite(value) ? value : null);

/** `features` are best first. Columns of text are left out. */
export function byClass(
  { X, y, categories }: ReportData,
  features: readonly FeatureTest[],
  names: readonly string[],
): Pick<Explanation, "boxes" | "heatMap"> {
  const labels = encodeLabels(y);
  const [{ classes, codes }, members] = [labels, rowsByClass(labels)];
  const hasBoxes = classes.length <= MOST_BOXES;
  const shown = features.filter(({ index }) => !categories?.[index]).slice(0, hasBoxes ? IN_BOXES : IN_HEAT_MAP);
  if (shown.length === 0) return {};
  const values = X.selectColumns(shown.map(({ index }) => index));
  if (hasBoxes) {
    const columns = values.transpose().toArray();
    const rows = members.flatMap((own) =>
      sampleOf(own, Math.max(Math.floor((MOST_POINTS * own.length) / y.length), 20)),
    );
    const boxes = {
      classes,
      samples: rows.map((row) => ({ name: names[row], code: codes[row] })),
      features: shown.map(({ name }, k) => ({
        name,
        values: pick(columns[k], rows).map(orNull),
        boxes: members.map((own) => boxOf(pick(columns[k], own))),
      })),
      caption: rows.length < y.length ? `The points are a random ${rows.length} of the ${y.length} samples. ` : "",
    };
    return { boxes };
  }
  const largest = [...classes.keys()]
    .sort((a, b) => members[b].length - members[a].length)
    .slice(0, MOST_NAMED)
    .sort((a, b) => a - b);
  const [all, each] = [moments(values, [...y.keys()]), largest.map((code) => moments(values, members[code]))];
  const heatMap = {
    classes: pick(classes, largest),
    features: shown.map(({ name }, k) => {
      const deviation = Math.sqrt(all.squares[k] / (all.counts[k] - 1));
      return {
        name,
        means: each.map(({ counts, means }) => (counts[k] > 0 ? orNull((means[k] - all.means[k]) / deviation) : null)),
      };
    }),
    caption:
      largest.length < classes.length ? `It shows the ${largest.length} largest of ${classes.length} classes. ` : "",
  };
  return { heatMap };
}
