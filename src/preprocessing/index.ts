export { GradientOrientations } from "./gradient-orientations.js";
export { Imputer } from "./imputer.js";
export { LOMO } from "./lomo.js";
export { Normalizer } from "./normalizer.js";
export { OneHotEncoder } from "./one-hot-encoder.js";
export { StandardScaler } from "./standard-scaler.js";
export { StripeDescriptor } from "./stripe-descriptor.js";
