export { CCA } from "./cca.js";
export { HMMF } from "./hmmf.js";
export { JSSL } from "./jssl.js";
export { MKSGP } from "./mksgp.js";
export { SAGP } from "./sagp.js";
