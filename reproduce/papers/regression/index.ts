import type { Paper } from "../../experiment.js";

export const REGRESSION_PAPERS: readonly Paper[] = [];
