export { GradientOrientations } from "./gradient-orientations.js";
export { LOMO } from "./lomo.js";
export { Normalizer } from "./normalizer.js";
export { StandardScaler } from "./standard-scaler.js";
export { StripeDescriptor } from "./stripe-descriptor.js";
