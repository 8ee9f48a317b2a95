export { DLSL } from "./dlsl.js";
export { HPDL } from "./hpdl.js";
export { TransferSubspace } from "./transfer-subspace.js";
