export { RobustPCA } from "./robust-pca.js";
