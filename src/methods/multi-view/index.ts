export { CCA } from "./cca.js";
