export { JointSparsePixelWeightedPCA } from "./joint-sparse-pixel-weighted-pca.js";
export { L21FLDA } from "./l21-flda.js";
export { L21SDA } from "./l21-sda.js";
export { LSPE } from "./lspe.js";
export { RJSR } from "./rjsr.js";
export { SelfContainedGraphEmbedding } from "./self-contained-graph-embedding.js";
