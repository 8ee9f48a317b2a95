export { DLPP, OCDLPP } from "./dlpp.js";
export { DLPPL1 } from "./dlpp-l1.js";
export { LPP } from "./lpp.js";
