export { RobustPCA } from "./robust-pca.js";
export { TransferSubspace } from "./transfer-subspace.js";
