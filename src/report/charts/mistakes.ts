import { count } from "../../core/errors.js";
import { groupBy } from "../../evaluation/trial.js";
import { brief } from "../format.js";
import type { Markup } from "../markup.js";
import type { Predictions, TestedSample } from "../sections.js";
import { csvLink, downloads } from "./downloads.js";
import { figure, longTable } from "./figure.js";

const OPEN = 10;
/** With more classes, the file has only the score of the prediction. */
const MOST_COLUMNS = 12;

const isWrong = ({ label, predicted }: TestedSample) => label !== predicted;

export function mistakesFigure({ samples, classes, areProbabilities }: Predictions): Markup {
  const confidenceOf = ({ scores, predicted }: TestedSample) => scores?.[classes.indexOf(predicted)];
  const surestFirst = samples.toSorted((a, b) => (confidenceOf(b) ?? 0) - (confidenceOf(a) ?? 0));
  const bySample = groupBy(surestFirst, ({ row }) => `${row}`);
  const missed = bySample
    .map((tests) => ({ wrong: tests.filter(isWrong), times: tests.length }))
    .filter(({ wrong }) => wrong.length > 0)
    .sort((a, b) => b.wrong.length / b.times - a.wrong.length / a.times);

  const measure = areProbabilities ? "Probability" : "Margin";
  const [isScored, isRepeated] = [samples[0]?.scores !== undefined, bySample.length < samples.length];
  const write = (value = 0) => (areProbabilities ? value.toFixed(2) : brief(value, 2));
  const heads = ["Sample", "Class", "Taken for", ...(isScored ? [measure] : []), ...(isRepeated ? ["Missed"] : [])];
  const rows = missed.map(({ wrong: [worst, ...others], times }) => [
    ...[worst.name, worst.label, worst.predicted],
    ...(isScored ? [write(confidenceOf(worst))] : []),
    ...(isRepeated ? [`${others.length + 1} of ${times}`] : []),
  ]);

  const columns = isScored && classes.length <= MOST_COLUMNS ? classes : [];
  const csv = csvLink(
    "predictions",
    [
      "sample",
      "row",
      "class",
      "predicted",
      measure.toLowerCase(),
      ...columns.map((label) => `${measure.toLowerCase()} of ${label}`),
    ],
    // The mistakes come first, in case the file is cut short.
    [...samples.filter(isWrong), ...samples.filter((sample) => !isWrong(sample))].map((sample) => [
      ...[sample.name, sample.row + 1, sample.label, sample.predicted, confidenceOf(sample)],
      ...columns.map((_, k) => sample.scores?.[k]),
    ]),
  );
  const meaning = areProbabilities
    ? "probability is that of the wrong class"
    : "margin is the wrong class's lead over the next";
  const caption = [
    `${missed.length || "None"} of ${count(bySample.length, "held-out sample")}${isRepeated && missed.length > 0 ? ", at least once" : ""}.`,
    isScored && missed.length > 0 && ` The ${meaning}; where it is high, check the sample's label.`,
    " The file has the right predictions too.",
  ];
  return figure("Misclassified samples", caption, [
    rows.length > 0 && longTable(heads, rows, OPEN, [1, 2]),
    downloads(csv),
  ]);
}
