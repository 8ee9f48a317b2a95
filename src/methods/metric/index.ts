export { KernelXQDA, XQDA } from "./xqda.js";
