export { KNeighborsClassifier } from "./k-neighbors-classifier.js";
export { LDA } from "./lda.js";
export { PCA } from "./pca.js";
export { PLSDA } from "./pls-da.js";
export { RidgeClassifier } from "./ridge-classifier.js";
