export { CCA } from "./cca.js";
export { HMMF } from "./hmmf.js";
export { JSSL } from "./jssl.js";
