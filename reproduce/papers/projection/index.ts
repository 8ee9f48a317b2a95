import type { Paper } from "../../experiment.js";

export const PROJECTION_PAPERS: readonly Paper[] = [];
