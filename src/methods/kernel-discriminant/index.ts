export { EigenRegularizedKDA } from "./eigen-regularized-kda.js";
export { KernelDA } from "./kernel-da.js";
export { KernelFractionalStepDA } from "./kernel-fractional-step-da.js";
export { KernelNDA } from "./kernel-nda.js";
export { KernelSDA } from "./kernel-sda.js";
