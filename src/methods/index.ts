// Every estimator class. Whatever is exported here is declared: it is public, loadable, on the command line and
// under the common checks.
export * from "../preprocessing/index.js";
export * from "./auto/index.js";
export * from "./classic/index.js";
export * from "./dictionary/index.js";
export * from "./kernel/index.js";
export * from "./low-rank/index.js";
export * from "./metric/index.js";
export * from "./multi-view/index.js";
export * from "./projection/index.js";
export * from "./regression/index.js";
export * from "./selection/index.js";
