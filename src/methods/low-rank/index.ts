export { AWNLRR } from "./awnlrr.js";
export { CrossViewAlignment } from "./cross-view-alignment.js";
export { DDLRPL } from "./ddlrpl.js";
export { RobustPCA } from "./robust-pca.js";
