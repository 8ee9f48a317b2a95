import type { Paper } from "../experiment.js";
import { KERNEL_PAPERS } from "./kernel/index.js";
import { MATCHING_PAPERS } from "./matching/index.js";
import { PROJECTION_PAPERS } from "./projection/index.js";
import { REGRESSION_PAPERS } from "./regression/index.js";

export const PAPERS: readonly Paper[] = [
  ...KERNEL_PAPERS,
  ...PROJECTION_PAPERS,
  ...REGRESSION_PAPERS,
  ...MATCHING_PAPERS,
];
