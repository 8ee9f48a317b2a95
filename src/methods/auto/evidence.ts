// How out-of-sample scores become probabilities, and the weights with which several models are averaged.
import { encodeLabels, type Label, rowsByClass } from "../../core/labels.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { softmaxRows } from "../../core/rows.js";
import { sum } from "../../core/views.js";

/** The true classes of the rows that judge the models. */
export interface Evidence {
  readonly labels: Uint32Array;
  /** How much each row counts. Together, as many independent rows as they are worth. */
  readonly weights: Float64Array;
  readonly classCount: number;
}

/** 1 would weigh by the likelihood itself, which trusts a lucky lead too much. */
const TEMPERING = 0.3;

const calibrateScores = operation<
  { scores: Matrix; labels: Uint32Array; weights: Float64Array; doubt: number; least?: number; most?: number },
  { sharpness: number; loss: number }
>("calibrateScores");

/** A group of k rows counts as √k, between copies and strangers. Unequal weights count for less, by Kish's rule. */
export function evidenceOf(labels: Uint32Array, classWeights: Float64Array, groups?: readonly Label[]): Evidence {
  const weights = Float64Array.from(labels, (code) => classWeights[code]);
  const toEffective = sum(weights) / sum(weights.map((weight) => weight ** 2));
  for (const rows of groups ? rowsByClass(encodeLabels(groups)) : []) {
    for (const row of rows) weights[row] /= Math.sqrt(rows.length);
  }
  return { labels, weights: weights.map((weight) => weight * toEffective), classCount: classWeights.length };
}

/** For comparing models, labels are softened by the rule of succession on one class's rows. */
export const comparingDoubt = ({ weights, classCount }: Evidence): number => 1 / (sum(weights) / classCount + 2);

/** The log-loss by which a model is weighed. */
export function lossOf(scores: Matrix, evidence: Evidence): number {
  const { labels, weights } = evidence;
  return calibrateScores({ scores, labels, weights, doubt: comparingDoubt(evidence) }).loss;
}

/** The factor that makes the softmax of the scores as sure as it is right. Here the rule applies to all the rows. */
export function sharpnessOf(scores: Matrix, { labels, weights }: Evidence, range?: { least: number; most: number }) {
  return calibrateScores({ scores, labels, weights, doubt: 2 / (sum(weights) + 2), ...range }).sharpness;
}

export function softmax({ rows, cols, data }: Matrix, sharpness = 1): Matrix {
  const logits = data.map((score) => sharpness * score);
  return softmaxRows(new Matrix(rows, cols, logits));
}

export function logOf({ rows, cols, data }: Matrix): Matrix {
  const logs = data.map((probability) => Math.log(Math.max(probability, Number.MIN_VALUE)));
  return new Matrix(rows, cols, logs);
}

export const normalized = (weights: readonly number[]): number[] => weights.map((weight) => weight / sum(weights));

export function weightsOf(losses: readonly number[]): number[] {
  return normalized(losses.map((loss) => Math.exp(TEMPERING * (Math.min(...losses) - loss))));
}

/** The loss of one model that would weigh as much as all of these. */
export const jointLoss = (losses: readonly number[]): number =>
  Math.min(...losses) + Math.log(Math.max(...weightsOf(losses))) / TEMPERING;

export function average(matrices: readonly Matrix[], weights: ArrayLike<number>): Matrix {
  const mean = new Matrix(matrices[0].rows, matrices[0].cols);
  for (const [k, { data }] of matrices.entries()) {
    for (let at = 0; at < data.length; at++) mean.data[at] += weights[k] * data[at];
  }
  return mean;
}
