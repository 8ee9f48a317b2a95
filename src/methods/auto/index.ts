export { AutoClassifier } from "./auto-classifier.js";
export { KernelRidgeBlend } from "./kernel-ridge-blend.js";
export { SelectFeatures } from "./select-features.js";
export { SpanCoordinates } from "./span-coordinates.js";
