export type { Dataset, ReadOptions } from "./io/data/dataset.js";
export { readModel, writeModel } from "./io/model-file.js";
export { readDataset } from "./io/read-dataset.js";
