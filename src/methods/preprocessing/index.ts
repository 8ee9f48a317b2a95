export { Imputer } from "./imputer.js";
export { Normalizer } from "./normalizer.js";
export { OneHotEncoder } from "./one-hot-encoder.js";
export { StandardScaler } from "./standard-scaler.js";
