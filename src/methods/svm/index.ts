export { HSICSubspaceKernel } from "./hsic-subspace-kernel.js";
export { SubspaceKernelSVM } from "./subspace-kernel-svm.js";
export { SVC } from "./svc.js";
