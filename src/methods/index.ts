// Every estimator class. Whatever is exported here is declared: it is public, loadable, on the command line and
// under the common checks.
export * from "./auto/index.js";
export * from "./classic/index.js";
export * from "./clustering/index.js";
export * from "./image/index.js";
export * from "./kernel/index.js";
export * from "./kernel-discriminant/index.js";
export * from "./locality-preserving/index.js";
export * from "./low-rank/index.js";
export * from "./metric/index.js";
export * from "./multi-view/index.js";
export * from "./preprocessing/index.js";
export * from "./regression/index.js";
export * from "./selection/index.js";
export * from "./sparse-coding/index.js";
export * from "./svm/index.js";
export * from "./transfer/index.js";
