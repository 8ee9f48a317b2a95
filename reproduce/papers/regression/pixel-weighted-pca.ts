import { JointSparsePixelWeightedPCA, linalg, Matrix, PCA } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import type { Lab } from "../../lab.js";
import { readWhole, type Samples, unitLength } from "./data.js";

const MEASURE =
  "The paper gives the error of rebuilding the images. Here PCA's error is a percentage of the method's, so higher is better.";

function centered({ rows, cols, data }: Matrix): Matrix {
  const mean = new Float64Array(cols);
  for (const [i, value] of data.entries()) mean[i % cols] += value / rows;
  const departures = data.map((value, i) => value - mean[i % cols]);
  return new Matrix(rows, cols, departures);
}

/** Means of 2 × 2 pixels give the paper's error for PCA. The reader's own resizing is smoother, and gives a tenth less. */
async function halvedOrl(lab: Lab): Promise<Samples> {
  const { X, y } = await lab.read("orl_faces");
  const halved = new Matrix(X.rows, 56 * 46);
  for (const [i, value] of X.data.entries()) halved.data[46 * Math.floor(i / 184) + ((i % 92) >> 1)] += value / 4;
  return { X: halved, y };
}

/** The sum of the distances between matching rows. */
function totalError(X: Matrix, rebuilt: Matrix): number {
  let total = 0;
  for (let i = 0; i < X.rows; i++) total += Math.hypot(...X.row(i).map((value, j) => value - rebuilt.get(i, j)));
  return total;
}

interface Column {
  readonly name: string;
  readonly read: (lab: Lab) => Promise<Samples>;
  /** The paper's λ. Its β is 0.01 on all these sets. */
  readonly lambda: number;
  /** The published errors with 30 components. */
  readonly errors: readonly [pca: number, method: number];
  readonly sameData: boolean;
  readonly remark: string;
}

const rebuild = ({ name, read, lambda, errors, sameData, remark }: Column): Experiment => ({
  method: "Pixel-weighted PCA",
  protocol: `${name}, 30 components, reconstruction relative to PCA`,
  published: [(100 * errors[0]) / errors[1], "Table I"],
  sameData,
  baseline: "PCA",
  remark,
  async run(lab) {
    const X = centered(unitLength((await read(lab)).X));
    // The paper's weights are for X as it is, and ours for X divided by this.
    const size = Math.sqrt(X.data.reduce((total, value) => total + value ** 2, 0) / X.cols);
    const weights = { sparsity: lambda / size ** 1.5, regularization: 0.01 / size };
    const model = new JointSparsePixelWeightedPCA({ nComponents: 30, ...weights });
    const pca = new PCA({ nComponents: 30 });
    await Promise.all([model, pca].map((method) => method.fitAsync(X, undefined, { pool: lab.pool })));
    const least = totalError(X, linalg.multiply(pca.transform(X), pca.components));
    const error = totalError(X, model.inverseTransform(model.transform(X)));
    return { ours: [(100 * least) / error], baseline: [100] };
  },
});

export const pixelWeightedPca: Paper = {
  name: "Pixel-weighted PCA",
  authors: "Yi et al.",
  experiments: [
    rebuild({
      name: "ORL at 56 × 46",
      read: halvedOrl,
      lambda: 1e-4,
      errors: [57.198, 59.85],
      sameData: true,
      remark: `${MEASURE} PCA's own error is 57.2, as in the paper.`,
    }),
    rebuild({
      name: "USPS",
      read: (lab) => readWhole(lab, "USPS.mat"),
      lambda: 1,
      errors: [1442.7, 2387.3],
      sameData: false,
      remark:
        "Measured as for ORL. PCA's own error is 2,971 here and 1,443 in the paper, so its copy of the digits or its scaling differs.",
    }),
  ],
};
