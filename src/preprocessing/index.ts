export { GradientOrientations } from "./gradient-orientations.js";
export { Normalizer } from "./normalizer.js";
export { StandardScaler } from "./standard-scaler.js";
