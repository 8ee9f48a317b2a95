import { clusteringAccuracy, KMeans, type Label, LSPE, type Matrix, normalizedMutualInfo } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { bestCandidate, leadingColumns, sweepDimensions, upTo } from "./sweep.js";
import { onePartIn } from "./tasks.js";

const FILES = {
  ORL: "ORL.mat",
  Ionosphere: "uci/ionosphere.arff",
  Sonar: "uci/sonar.arff",
  Vehicle: "uci/vehicle.arff",
};
const MEASURES = {
  accuracy: clusteringAccuracy,
  NMI: (y: Label[], clusters: number[]) => normalizedMutualInfo(y, clusters, { average: "max" }),
};
const REPEATS = 20;

/** Each returns all the columns, best first. The embeddings span the paper's range of sizes. */
const selectors = ({ cols }: Matrix, { sparsities = [1, 100], graphWeights = [1] } = {}) =>
  [5, 3, 2].flatMap((divisor) => {
    const fixed = { nFeatures: cols, nComponents: Math.round(cols / divisor), standardize: false };
    return sparsities.flatMap((sparsity) =>
      graphWeights.map((graphWeight) => new LSPE({ ...fixed, sparsity, graphWeight })),
    );
  });

const FINER_GRID = { sparsities: [0.1, 1, 10, 100, 1000], graphWeights: [0.01, 1, 100] };

/** Up to two thirds of a table's columns, and up to 200 pixels. */
const featureCounts = ({ cols }: Matrix) => (cols > 200 ? upTo(200, 50) : upTo((2 * cols) / 3, cols > 20 ? 2 : 1));

const clustering = (
  data: keyof typeof FILES,
  measure: keyof typeof MEASURES,
  published: Experiment["published"],
): Experiment => ({
  method: "LSPE",
  protocol: `${data}, k-means ${measure}, ${REPEATS} starts`,
  published,
  sameData: true,
  baseline: "all features",
  remark:
    "As in the paper, the labels pick the options (here 6 settings on ORL, else 45) and the number of features; no rows are held " +
    "out. Its k-means has 100 random starts, and ours has k-means++ starts.",
  async run(lab) {
    const { X, y } = await lab.read(FILES[data]);
    const nClusters = new Set(y).size;
    const models = selectors(X, data === "ORL" ? {} : FINER_GRID);
    const fitted = await Promise.all(models.map((model) => model.fitAsync(X, undefined, { pool: lab.pool })));
    const subsets = fitted.flatMap((model) => featureCounts(X).map((n) => leadingColumns(model.transform(X), n)));
    const score = (columns: Matrix, seed: number) =>
      100 * MEASURES[measure](y, new KMeans({ nClusters, nInit: 1, seed }).fitPredict(columns));
    const trials = upTo(REPEATS).map((seed) => subsets.map((columns) => score(columns, seed)));
    const best = bestCandidate(trials);
    return { ours: trials.map((scores) => scores[best]), baseline: upTo(REPEATS).map((seed) => score(X, seed)) };
  },
});

const classification = (data: keyof typeof FILES, error: number, table: string, repeats = REPEATS): Experiment => ({
  method: "LSPE",
  protocol: `${data}, half for training, ${repeats} splits`,
  published: [100 - error, table],
  sameData: true,
  remark:
    "The paper gives the error over 100 splits, with the options (6 settings here) and the number of features " +
    "picked on the test rows.",
  async run(lab) {
    const task = onePartIn(await lab.read(FILES[data]), 2, repeats);
    return sweepDimensions(lab, selectors(task.X), featureCounts(task.X), task);
  },
});

export const lspe: Paper = {
  name: "LSPE",
  authors: "Fang et al.",
  experiments: [
    clustering("ORL", "accuracy", [50.25, "Table 2"]),
    clustering("Ionosphere", "accuracy", [70.0, "Table 2"]),
    clustering("Sonar", "accuracy", [66.25, "Table 2"]),
    clustering("ORL", "NMI", [71.04, "Table 3"]),
    classification("Sonar", 17.3, "Table 6"),
    classification("Ionosphere", 14.0, "Table 8"),
    {
      ...classification("Vehicle", 30.56, "Table 9", 10),
      remark:
        "The paper's figure with all features is also 1.1 points above ours. It has 100 splits and picks the best of " +
        "about 2,000 settings on the test rows, where we try 6; that was not ruled out as the cause of the rest.",
    },
  ],
};
