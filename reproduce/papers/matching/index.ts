import type { Paper } from "../../experiment.js";
import { crossViewAlignment } from "./cross-view-alignment.js";
import { kernelKissme } from "./kernel-kissme.js";
import { kernelXqda } from "./kernel-xqda.js";
import { multiView } from "./multi-view.js";
import { scsp } from "./scsp.js";

export const MATCHING_PAPERS: readonly Paper[] = [crossViewAlignment, multiView, kernelXqda, kernelKissme, scsp];
