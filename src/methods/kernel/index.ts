export { KernelPCA } from "./kernel-pca.js";
export { Nystroem } from "./nystroem.js";
export { SubspaceKernelFeatures } from "./subspace-kernel-features.js";
