export { EigenRegularizedKDA } from "./eigen-regularized-kda.js";
export { KernelDA } from "./kernel-da.js";
export { KernelFractionalStepDA } from "./kernel-fractional-step-da.js";
export { KernelNDA } from "./kernel-nda.js";
export { KernelPCA } from "./kernel-pca.js";
export { KernelSDA } from "./kernel-sda.js";
export { Nystroem } from "./nystroem.js";
export { SubspaceKernelFeatures } from "./subspace-kernel-features.js";
