export { DLPP, OCDLPP } from "./dlpp.js";
export { DLPPL1 } from "./dlpp-l1.js";
export { L21FLDA } from "./l21-flda.js";
export { L21SDA } from "./l21-sda.js";
export { LPP } from "./lpp.js";
export { RJSR } from "./rjsr.js";
