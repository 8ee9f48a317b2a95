export { DLSL } from "./dlsl.js";
export { HPDL } from "./hpdl.js";
export { JGSC } from "./jgsc.js";
export { RJGSC } from "./rjgsc.js";
