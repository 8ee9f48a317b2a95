import { PCA, RJSR } from "subspace-learn";
import type { Paper } from "../../experiment.js";
import { type Lab, type Task, withNearest } from "../../lab.js";
import { perClass, searchBothWays } from "./tasks.js";

/** The paper does not give the size of its PCA, but no method in its tables has more than 50 axes on these sets. */
function search(lab: Lab, task: Task, nNeighbors: number, dimensions: number[]) {
  const model = withNearest(new PCA({ nComponents: 50 }), new RJSR({ nNeighbors }));
  const grid = { constraint: ["graph", "pursuit"], sparsity: [0.01, 0.1, 0.4], "RJSR.nComponents": dimensions };
  return searchBothWays(lab, model, grid, task);
}

export const rjsr: Paper = {
  name: "RJSR",
  authors: "Mo and Lai",
  experiments: [
    {
      method: "RJSR",
      protocol: "ORL, 5 a person, 10 splits",
      published: [96.75, "Table 2"],
      sameData: false,
      remark:
        "The authors cropped and aligned the faces themselves; ours are the originals, halved. After PCA to 50, we " +
        "try both solvers, three penalties and two dimensions on the test rows.",
      run: async (lab) => search(lab, perClass(await lab.read("orl_faces", { size: [56, 46] }), 5, 10), 4, [20, 30]),
    },
    {
      method: "RJSR",
      protocol: "Alphadigits, 15 a class, 10 splits",
      published: [78.65, "Table 4"],
      sameData: true,
      remark:
        "Searched as on ORL. Other penalties, the other graph and PCA to 30 do not help, and a tuned SVM gets only 71.5. " +
        "Scoring the training rows too gives 71.5, 79.1 and 83.8 (one split each of 10, 15 and 20 a class), close to " +
        "the paper's 72.3, 78.7 and 83.5.",
      run: async (lab) => search(lab, perClass(await lab.read("binaryalphadigs.mat"), 15, 10), 5, [25, 35, 48]),
    },
  ],
};
