export { LSPE } from "./lspe.js";
