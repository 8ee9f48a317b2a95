export { DLSR } from "./dlsr.js";
export { DENLR, ENLR, MENLR } from "./enlr.js";
export { FDLSR } from "./fdlsr.js";
export { RLAR } from "./rlar.js";
