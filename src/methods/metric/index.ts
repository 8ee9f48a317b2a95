export { IncrementalKernelKISSME } from "./incremental-kernel-kissme.js";
export { KernelKISSME, KISSME } from "./kissme.js";
export { SCSP } from "./scsp.js";
export { KernelXQDA, XQDA } from "./xqda.js";
