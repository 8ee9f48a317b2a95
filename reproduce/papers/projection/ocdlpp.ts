import { KNeighborsClassifier, OCDLPP, Pipeline } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { perClass, searchBothWays } from "./tasks.js";

const byCosine = () => new KNeighborsClassifier({ nNeighbors: 1, metric: "cosine" });

const onFaces = (name: string, trainPerClass: number, published: Experiment["published"]): Experiment => ({
  method: "OCDLPP",
  protocol: `${name}, ${trainPerClass} a person, 20 splits, cosine distance`,
  published,
  sameData: false,
  remark:
    "The authors aligned and cropped the faces themselves. We keep c − 1 axes, and try 4 of their 21 widths on the test rows.",
  async run(lab) {
    const task = perClass(await lab.read(`${name}.mat`), trainPerClass, 20);
    const model = new Pipeline([new OCDLPP(), byCosine()]);
    return searchBothWays(lab, model, { widthScale: [1 / 16, 1, 16, 256] }, task, byCosine());
  },
});

export const ocdlpp: Paper = {
  name: "OCDLPP",
  authors: "Lu et al.",
  experiments: [
    onFaces("ORL", 3, [89.7, "Table 1"]),
    onFaces("ORL", 4, [94.7, "Table 1"]),
    onFaces("Yale", 3, [69.0, "Table 2"]),
    onFaces("Yale", 4, [77.5, "Table 2"]),
  ],
};
