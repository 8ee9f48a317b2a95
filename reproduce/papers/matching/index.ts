import type { Paper } from "../../experiment.js";

export const MATCHING_PAPERS: readonly Paper[] = [];
