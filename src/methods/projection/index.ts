export { DLPP, OCDLPP } from "./dlpp.js";
export { LPP } from "./lpp.js";
