export { JointSparsePixelWeightedPCA } from "./joint-sparse-pixel-weighted-pca.js";
export { LSPE } from "./lspe.js";
export { SelfContainedGraphEmbedding } from "./self-contained-graph-embedding.js";
