import { AWNLRR, clusteringAccuracy, SpectralClustering } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { rowsWhere, subset, unitLength } from "./data.js";

const FILES = { COIL20: "COIL20.mat", "Extended Yale B": "YaleB_32x32.mat", Vehicle: "uci/vehicle.arff" };
/** The first holds the defaults. */
const SETTINGS = [1, 10].flatMap((lowRank) => [10, 1, 0.1].map((locality) => ({ lowRank, locality })));
const SEARCH =
  "The paper tunes on the labels, over 81 settings and then finer ones, and we over 6. Clustering has no training " +
  "rows, so the second figure is for the default options.";

const firstClasses = (set: keyof typeof FILES, nClusters: number, figure: number, table: string): Experiment => ({
  method: "AWNLRR",
  protocol: `${set}, ${set === "Vehicle" ? "all" : "first"} ${nClusters} classes, clustering accuracy, 15 runs`,
  published: [figure, table],
  sameData: true,
  baseline: "spectral clustering",
  remark: SEARCH,
  async run(lab) {
    const data = await lab.read(FILES[set]);
    const classes = [...new Set(data.y)].slice(0, nClusters);
    const kept = rowsWhere(data.y, (label) => classes.includes(label));
    const { X, y } = subset({ X: unitLength(data.X), y: data.y }, kept);
    const models = SETTINGS.map((setting) => new AWNLRR({ nClusters, ...setting }));
    await Promise.all(models.map((model) => model.fitAsync(X, undefined, { pool: lab.pool })));
    const scores = models.map(({ labels }) => clusteringAccuracy(y, labels));
    // The graph does not depend on the seed, so only its cut is repeated.
    const cuts = (rows: typeof X, affinity: "precomputed" | "neighbors") =>
      Array.from({ length: 15 }, (_, seed) => {
        const cut = new SpectralClustering({ nClusters, affinity, unitEmbedding: true, seed });
        return 100 * clusteringAccuracy(y, cut.fitPredict(rows));
      });
    return {
      ours: cuts(models[scores.indexOf(Math.max(...scores))].affinity, "precomputed"),
      chosenOnTraining: cuts(models[0].affinity, "precomputed"),
      baseline: cuts(X, "neighbors"),
    };
  },
});

export const awnlrr: Paper = {
  name: "AWNLRR",
  authors: "Wen et al.",
  experiments: [
    firstClasses("COIL20", 6, 93.38, "Table 3"),
    firstClasses("COIL20", 8, 92.08, "Table 3"),
    firstClasses("Extended Yale B", 8, 84.47, "Table 4"),
    firstClasses("Extended Yale B", 14, 88.78, "Table 4"),
    firstClasses("Vehicle", 4, 48.5, "Table 7"),
  ],
};
