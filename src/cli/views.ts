export type { Dataset as ViewedData } from "../io/data/dataset.js";
export { fileOfView, isRange } from "../io/read-views.js";
export type Expectation = NonNullable<import("../io/data/dataset.js").ReadOptions["expect"]>;
