import {
  type Estimator,
  Matrix,
  perClassSplits,
  type SearchSpace,
  SubspaceKernelSVM,
  stratifiedKFold,
} from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { type Lab, pick, type Task, withNearest } from "../../lab.js";
import { readParts, rotated, type Samples } from "./data.js";

const SCALES = [0.25, 1, 4, 16];
const GRID = { regularization: [0.01, 0.1, 1], cost: [1, 10] };

/** The paper says only that its data is normalised. Columns from 0 to 1 fit the widths that it gives for the genes. */
function inUnitRange({ X, y }: Samples): Samples {
  const columns = X.transpose().toArray();
  const scaled = columns.map((values) => {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => (value - least) / (most - least || 1));
  });
  return { X: Matrix.from(scaled).transpose(), y };
}

function inHalves(samples: Samples, repeats: number): Task {
  const splits = stratifiedKFold(samples.y, { folds: 2, repeats }).filter((_, i) => i % 2 === 0);
  return { ...rotated(inUnitRange(samples)), splits };
}

function draw300({ X, y }: Samples): Samples {
  const [{ train }] = perClassSplits(y, { trainPerClass: 300, repeats: 1 });
  return { X: X.selectRows(train), y: pick(y, train) };
}

const SETS = {
  Satimage: async (lab: Lab) => draw300(await readParts(lab, "uci/sat.trn", "uci/sat.tst")),
  Waveform: async (lab: Lab) => draw300(await lab.read("uci/waveform5000.arff")),
  Segment: async (lab: Lab) => draw300(await lab.read("uci/segment.arff")),
  Wine: (lab: Lab) => lab.read("uci/wine.arff"),
  USPS: async (lab: Lab) => draw300(await readParts(lab, "USPS.mat")),
  "Brain Tumor 1": (lab: Lab) => lab.read("genes/Brain_Tumor_1.mat"),
  "Brain Tumor 2": (lab: Lab) => lab.read("genes/Brain_Tumor_2.mat"),
};

const THINNED = "The paper has 20 splits, 5 folds and finer grids; we try 4 widths, 3 ridges and 2 costs by 3 folds.";
const MEASURE =
  `${THINNED} Its figures seem to be means over one-against-the-rest SVMs: scored so, our defaults give 94.4 on ` +
  "Satimage and 98.9 on USPS (one split each), and 95.4 and 83.2 on Brain Tumor 1 and 2, where even options chosen " +
  "on the test rows reach an accuracy of only 88.3 and 71.2.";
const WAVEFORM =
  `${THINNED} Ridges up to 100 add only 0.2. Scored as a mean over one-against-the-rest SVMs, as the paper's ` +
  "figures seem to be, our defaults gain 7.6 points on one split.";

const column =
  (method: string, table: string, model: () => Estimator, widths: SearchSpace = {}) =>
  (name: keyof typeof SETS, repeats: number, error: number, remark = THINNED): Experiment => ({
    method,
    protocol: `${name}, ${repeats} splits in halves`,
    published: [100 - error, table],
    sameData: true,
    remark,
    async run(lab) {
      const task = inHalves(await SETS[name](lab), repeats);
      return {
        ours: await lab.chosenOnTraining(model(), { ...widths, ...GRID }, task),
        baseline: await lab.score(withNearest(), task),
      };
    },
  });

const joint = column("uSVM-joint", "Table 2", () => new SubspaceKernelSVM(), { "kernel.gammaScale": SCALES });
const kernels = SCALES.map((gammaScale) => ({ gammaScale }));
const mixed = column("HSIC-mkl", "Table 3", () => new SubspaceKernelSVM({ kernels, joint: false }));

export const HSIC: Paper = {
  name: "HSIC",
  authors: "Chen et al.",
  experiments: [
    joint("Satimage", 5, 4.502, MEASURE),
    joint("Waveform", 10, 16.089, WAVEFORM),
    joint("Segment", 5, 3.301),
    joint("Wine", 20, 3.016),
    joint("USPS", 3, 2.001, MEASURE),
    joint("Brain Tumor 1", 20, 6.067, MEASURE),
    joint("Brain Tumor 2", 20, 16.179, MEASURE),
    mixed("Waveform", 10, 16.021),
    mixed("Wine", 20, 3.965),
  ],
};
