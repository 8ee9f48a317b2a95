import type { Paper } from "../../experiment.js";

export const KERNEL_PAPERS: readonly Paper[] = [];
