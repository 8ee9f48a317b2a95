// A paragraph for a paper, made from what was done.
import { count } from "../../core/errors.js";
import type { BaseEstimator } from "../../core/estimator.js";
import { encodeLabels, rowsByClass } from "../../core/labels.js";
import { Pipeline } from "../../core/pipeline.js";
import { describeModel, specOf } from "../../core/spec.js";
import type { Holdout } from "../../evaluation/holdout.js";
import { AutoClassifier } from "../../methods/auto/auto-classifier.js";
import type { Comparison } from "../../methods/auto/comparison.js";
import { KernelRidgeBlend } from "../../methods/auto/kernel-ridge-blend.js";
import { type Representation, stepsFor } from "../../methods/auto/representations.js";
import { SpanCoordinates } from "../../methods/auto/span-coordinates.js";
import { Imputer } from "../../methods/preprocessing/imputer.js";
import { OneHotEncoder } from "../../methods/preprocessing/one-hot-encoder.js";
import { VERSION } from "../../version.js";
import type { Panel } from "../../workflow/choose-panel.js";
import { cleaningOf } from "../../workflow/cleaning.js";
import { describeMembers } from "../../workflow/findings-text.js";
import type { Findings, ReportData } from "../findings.js";
import { percent } from "../format.js";
import type { Explanation, Methods } from "../sections.js";
import { SCORE_NAMES } from "../summaries.js";
import { repeatsOf } from "./held-out.js";

const IN_WORDS: Readonly<Record<Representation, string>> = {
  standardized: "standardised values",
  raw: "raw values",
  unitRows: "samples scaled to unit length",
  ranks: "ranks",
  sqrt: "square roots",
  standardizedLog: "standardised logarithms",
  clr: "centred log-ratios",
  standardizedClr: "standardised centred log-ratios",
  tfidf: "TF-IDF weights",
  snv: "standard normal variates",
  slope: "first derivatives",
  unitSlope: "first derivatives of unit length",
  standardizedSlope: "standardised first derivatives",
  curvature: "second derivatives",
  unitCurvature: "second derivatives of unit length",
  standardizedCurvature: "standardised second derivatives",
  orientations: "gradient orientations",
};

const listOf = (items: readonly string[]) => new Intl.ListFormat("en-GB").format(items);

/** Numbers the references in the order in which they are cited. */
class Bibliography {
  readonly references: string[] = [];

  cite(steps: readonly BaseEstimator[]): string {
    const citations = [...new Set(steps.flatMap(({ declaration }) => declaration.citation ?? []))];
    this.references.push(...citations.filter((citation) => !this.references.includes(citation)));
    return citations.length > 0
      ? ` [${citations.map((citation) => this.references.indexOf(citation) + 1).join(", ")}]`
      : "";
  }
}

function describeData(data: ReportData): string[] {
  const { X, y } = data;
  const { impute, categorical } = cleaningOf(data);
  return [
    `The data were ${count(X.rows, "sample")} in ${count(new Set(y).size, "class", "classes")}, with ${count(X.cols, "feature")}.`,
    impute
      ? `Missing values were replaced by the feature's mean${categorical.length > 0 ? " or commonest category" : ""} in the training samples.`
      : "",
    categorical.length > 0
      ? `One-hot encoding was applied to ${count(categorical.length, "categorical feature")}.`
      : "",
  ];
}

const inWords = (name: Representation, books: Bibliography) =>
  IN_WORDS[name] + books.cite(name === "orientations" ? [] : stepsFor(name, null));

/** Such as "LDA(shrinkage 0.2) [1] on ranks". The cleaning has been told, and the span changes no prediction. */
function describeMember({ steps }: Pipeline, books: Bibliography): string {
  const span = steps.find((step) => step instanceof SpanCoordinates);
  const told = steps.filter((step) => step !== span && !(step instanceof Imputer || step instanceof OneHotEncoder));
  const described = told.map((step) => describeModel([specOf(step)]) + books.cite([step])).join(" → ");
  return span ? `${described} on ${inWords(span.options.representation, books)}` : described;
}

function describeChoice(comparison: Comparison, model: Pipeline | undefined, books: Bibliography): string[] {
  const { results, candidates, scoring, chosen, weights } = comparison;
  const last = model?.steps.at(-1);
  const pipelines = last instanceof AutoClassifier && last.isFitted ? last.members : undefined;
  const front =
    pipelines && model && model.steps.length > 1 ? describeMember(new Pipeline(model.steps.slice(0, -1)), books) : "";
  const members = pipelines?.map((member) => describeMember(member, books)) ?? chosen;
  const joined = weights ? "a weighted average of the class probabilities of" : "a vote of";
  const listed = describeMembers({ chosen: members, weights }).members.join("; ");
  const blend = pipelines?.flatMap(({ steps }) => steps).find((step) => step instanceof KernelRidgeBlend);
  const shares = Object.entries(blend?.representationWeights ?? {}).map(
    ([name, share]) => `${inWords(name as Representation, books)} (${percent(share, share < 0.01 ? 1 : 0)})`,
  );
  const score = SCORE_NAMES[scoring].replace(/^./, (first) => first.toLowerCase());
  return [
    front && `The samples first went through ${front}.`,
    `In all, ${count(candidates, "combination")} of preprocessing, method and options, from ${count(results.length, "method")}, were compared by cross-validated ${score}.`,
    `The final model was ${members.length > 1 ? `${joined} ${members.length}: ${listed}` : members[0]}.`,
    blend
      ? `KernelRidgeBlend averages kernel ridge classifiers by their leave-one-out likelihood, here on ${listOf(shares)}.`
      : "",
  ];
}

function describePanel(panel: Panel, citations: string, isSizeGiven = false): string[] {
  const { size, sizes, rankedBy, logarithms, description, folds, repeats } = panel;
  const tried = `${folds}-fold cross-validation${repeats > 1 ? `, repeated ${repeats} times` : ""}, in which each fold ranked the features again`;
  return [
    `Features were ranked by ${rankedBy === "fTest" ? "an F-test" : rankedBy}${logarithms ? " on their logarithms" : ""}, and the first were classified by ${description}${citations}.`,
    `Panels of ${sizes[0].size} to ${count(sizes[sizes.length - 1].size, "feature")} were scored by ${tried}.`,
    isSizeGiven
      ? `The panel's size was set to ${size}.`
      : `The smallest panel within one standard error of the best score had ${count(size, "feature")}.`,
  ];
}

function describeTest(holdout: Holdout | undefined, { validation, panel }: Findings): string {
  if (holdout === undefined) return "No samples were held out, so performance was not estimated.";
  if (validation) {
    const [{ splits }, repeats] = [validation, repeatsOf(validation)];
    const [{ train, test }] = splits;
    const isFolded =
      repeats.every(({ length }) => length === repeats[0].length && length > 1) &&
      holdout.rows.length === train.length + test.length;
    const design = isFolded
      ? `by ${repeats[0].length}-fold cross-validation${repeats.length > 1 ? `, repeated ${repeats.length} times` : ""}`
      : `on ${count(splits.length, "split")} into training and test samples (${splits.length > 1 ? "in the first, " : ""}${train.length} and ${test.length})`;
    return `Performance was estimated ${design}, with every step fitted on the training samples alone.`;
  }
  const { folds = 1, rows } = holdout;
  const choice = panel ? "the choice of the panel" : "the choice of the model";
  return folds > 1
    ? `Performance was estimated by nested cross-validation: in each of ${folds} outer folds, preprocessing and ${choice} were repeated without the test samples.`
    : `Performance was estimated on ${count(rows.length, "test sample")} that had no part in ${choice}.`;
}

export function methodsOf(data: ReportData, findings: Findings, holdout?: Holdout, explanation?: Explanation): Methods {
  const { model, comparison, panel, permutation, command, seed } = findings;
  const pipeline = model && new Pipeline([model]);
  const [steps, books] = [pipeline?.steps ?? [], new Bibliography()];
  const groups = rowsByClass(encodeLabels(data.groups ?? [])).filter(({ length }) => length > 1).length;
  const single = () =>
    pipeline ? [`Samples were classified by ${describeModel(pipeline.steps.map(specOf))}${books.cite(steps)}.`] : [];
  const sentences = [
    ...describeData(data),
    ...(panel
      ? describePanel(panel, books.cite(steps), findings.isSizeGiven)
      : comparison
        ? describeChoice(comparison, pipeline, books)
        : single()),
    describeTest(holdout, findings),
    groups > 0 && `Related samples formed ${count(groups, "group")}, which the folds kept whole.`,
    holdout?.pValue !== undefined &&
      `Intervals are Wilson's 95\u00a0% intervals${(holdout.folds ?? 1) > 1 || groups ? ", on a sample size reduced for the dependence between predictions" : ""}, and the p-value is from a one-sided likelihood-ratio test of the balanced accuracy against chance.`,
    permutation &&
      `A permutation test repeated the analysis on ${count(permutation.permutedScores.length, "shuffle")} of the labels.`,
    explanation?.measure &&
      `Reliance on features was measured on the final model, as the mean ${explanation.measure.toLowerCase()} of a sample's own class when their values were swapped for those of a sample of another class.`,
    explanation?.features.length &&
      "Each feature was tested by one-way analysis of variance, with q-values by the method of Benjamini and Hochberg.",
    `The software was subspace-learn ${VERSION}${seed === undefined ? "" : `, with seed ${seed}`}${command ? `, run as: ${command}` : "."}`,
  ];
  return { text: sentences.filter(Boolean).join(" "), references: books.references };
}
