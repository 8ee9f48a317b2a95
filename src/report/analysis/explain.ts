// Which features matter: those that a model relies on, or those of a panel.
import { count } from "../../core/errors.js";
import type { Pipeline } from "../../core/pipeline.js";
import { SIGNIFICANCE } from "../../evaluation/chance.js";
import { CalibratedClassifier } from "../../methods/auto/calibrated-classifier.js";
import type { Panel } from "../../workflow/choose-panel.js";
import { type FeatureTest, testFeatures } from "../../workflow/test-features.js";
import type { ReportData } from "../findings.js";
import { toPixels } from "../pictures/image-layout.js";
import { moments } from "../pictures/score-features.js";
import type { ExplainedFeature, Explanation, Verdict } from "../sections.js";
import { bandsOf, meanSpectra, patchesOf, type Region } from "./blocks.js";
import { byClass } from "./by-class.js";
import { RelianceMeter } from "./reliance.js";
import type { Kind } from "./samples.js";

/** More would leave each too few rows. */
const MOST_SHORTLISTED = 150;
const MOST_IN_FILE = 2000;
const NOT_DRAWN = "The best of many features look well separated even in pure noise, so none is drawn";

interface Study {
  readonly data: ReportData;
  readonly names: readonly string[];
  readonly verdict: Verdict;
}

const byTest = (a: FeatureTest, b: FeatureTest) =>
  (a.pValue ?? 2) - (b.pValue ?? 2) || (b.statistic ?? 0) - (a.statistic ?? 0);

/** Those that are not measured keep their order, after the rest. */
const byReliance = (a: ExplainedFeature, b: ExplainedFeature) =>
  (b.reliance ?? -Number.MAX_VALUE) - (a.reliance ?? -Number.MAX_VALUE);

/** With the first thing in words that the file says of each, such as a gene's name. */
function described(features: readonly ExplainedFeature[], { featureAnnotations = {} }: ReportData): ExplainedFeature[] {
  const texts = Object.values(featureAnnotations).find((values) => values.some((value) => typeof value === "string"));
  return features.slice(0, MOST_IN_FILE).map((feature) => {
    const text = texts?.[feature.index];
    return typeof text === "string" && text !== feature.name ? { ...feature, description: text } : feature;
  });
}

const cutShort = (total: number) => (total > MOST_IN_FILE ? ` The file has the first ${MOST_IN_FILE}.` : "");

export function explainModel(model: Pipeline, kind: Kind, { data, names, verdict }: Study): Explanation {
  const { X, y } = data;
  const tests = testFeatures(data);
  const title = "What the model relies on";
  if (verdict.betterThanChance === false) {
    const found = tests.filter(({ qValue }) => (qValue ?? 1) < SIGNIFICANCE).length;
    const alone = `Tested one at a time, ${found || "none"} of the ${count(X.cols, "feature")} ${found > 1 ? "differ" : "differs"} between the classes at a false discovery rate of 5\u00a0%.`;
    return {
      title,
      caption: `The model is no better than chance, so what it relies on is no finding. ${NOT_DRAWN}. ${alone}`,
      features: [],
    };
  }

  const meter = new RelianceMeter(model, X, y);
  const isLogOdds = model.steps.at(-1) instanceof CalibratedClassifier;
  const measure = isLogOdds ? "Fall in log-odds" : "Fall in margin";
  const meaning = (unit: string) =>
    `Reliance is how far the ${isLogOdds ? "log-odds" : "margin"} of a sample's own class falls, on average, when ${unit} is swapped for that of a sample of another class.`;
  const isProven = verdict.betterThanChance === true;
  const caution = isProven ? "" : ` The model was not tested against chance, so this may be noise. ${NOT_DRAWN}.`;

  if (kind.is === "table") {
    const sorted = tests.toSorted(byTest);
    const shortlist = sorted.slice(0, Math.min(meter.capacity, MOST_SHORTLISTED));
    const falls = meter.measure(shortlist.map(({ index }) => ({ columns: [index], key: index })));
    const ranked = sorted.map((test, k) => ({ ...test, reliance: falls.at(k) })).sort(byReliance);
    const caption = [
      meaning("this feature's value"),
      shortlist.length < X.cols &&
        ` It was measured for the ${shortlist.length} of ${X.cols} features that an F-test ranks first.`,
      !falls.some((fall) => fall > 0) && " No feature moves this model by itself, so the order is the F-test's.",
      cutShort(X.cols),
      caution,
    ];
    return {
      title,
      measure,
      caption: caption.filter(Boolean).join(""),
      features: described(ranked, data),
      ...(isProven && byClass(data, ranked, names)),
    };
  }

  const measured = (regions: readonly Region[]) => {
    const best = regions.map(({ own }) => own.map((column) => tests[column]).sort(byTest)[0]);
    const falls = meter.measure(regions.map((region, k) => ({ ...region, key: best[k].index })));
    return {
      falls,
      features: regions.map(({ name }, k) => ({ ...best[k], name, reliance: falls[k] })).sort(byReliance),
    };
  };
  if (kind.is === "images") {
    const patches = patchesOf(X.cols, kind.layout, meter.capacity);
    const { falls, features } = measured(patches);
    const scores = new Float64Array(X.cols);
    for (const [k, { own }] of patches.entries()) for (const column of own) scores[column] = falls[k];
    const image = {
      scores: toPixels(scores, kind.layout),
      mean: toPixels(moments(X, [...y.keys()]).means, kind.layout),
    };
    const guess = data.imageShape ? "" : ` The rows look like images of ${kind.layout.shape.join("×")}.`;
    const caption = `${meaning("a patch of the image")} It was measured on these samples.${guess}${caution}`;
    return { title, measure, caption, features, ...(isProven && { image }) };
  }

  const { positions = Array.from(tests, ({ index }) => index + 1) } = kind;
  const regions = bandsOf(positions, meter.capacity);
  const { falls, features } = measured(regions);
  const edge = (j: number) => (positions[Math.max(j - 1, 0)] + positions[Math.min(j, X.cols - 1)]) / 2;
  const bands = regions.map(({ name, own }, k) => ({
    name,
    from: edge(own[0]),
    to: edge(own[0] + own.length),
    reliance: falls[k],
  }));
  const axis = kind.positions ? "Position in the spectrum, as the columns are named" : "Column";
  const caption = `${meaning("the shape of this band above its baseline")} A difference far broader than a band counts for little. The tests are of each band's most telling column.${caution}`;
  return {
    title,
    measure,
    caption,
    features,
    ...(isProven && { spectrum: { axis, bands, ...meanSpectra(data, positions) } }),
  };
}

export function explainPanel({ size, features, logarithms }: Panel, { data, names, verdict }: Study): Explanation {
  const isProven = verdict.betterThanChance === true;
  const caption = [
    `The ${count(size, "feature")} of ${features.length}, best first, and the share of the folds whose own panel had each.`,
    logarithms && " The tests are of logarithms.",
    cutShort(features.length),
    !isProven && ` The panel is not shown to be better than chance, so these are no finding. ${NOT_DRAWN}.`,
  ];
  return {
    title: "The panel",
    caption: caption.filter(Boolean).join(""),
    features: described(features, data),
    panelSize: size,
    ...(isProven && byClass(data, features.slice(0, size), names)),
  };
}
