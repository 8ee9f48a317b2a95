export { GradientOrientations } from "./gradient-orientations.js";
export { LOMO } from "./lomo.js";
export { StripeDescriptor } from "./stripe-descriptor.js";
