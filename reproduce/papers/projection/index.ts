import type { Paper } from "../../experiment.js";
import { dlppL1 } from "./dlpp-l1.js";
import { l21Discriminants } from "./l21-discriminants.js";
import { lspe } from "./lspe.js";
import { ocdlpp } from "./ocdlpp.js";
import { rjsr } from "./rjsr.js";
import { rlar } from "./rlar.js";

export const PROJECTION_PAPERS: readonly Paper[] = [ocdlpp, dlppL1, l21Discriminants, rlar, rjsr, lspe];
