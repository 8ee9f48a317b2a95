export { CRC } from "./crc.js";
export { JGSC } from "./jgsc.js";
export { RJGSC } from "./rjgsc.js";
export { SRC } from "./src.js";
