import type { Paper } from "../../experiment.js";
import { awnlrr } from "./awnlrr.js";
import { ddlrpl } from "./ddlrpl.js";
import { dlsl } from "./dlsl.js";
import { enlr } from "./enlr.js";
import { fdlsr } from "./fdlsr.js";
import { jgsc } from "./jgsc.js";
import { pixelWeightedPca } from "./pixel-weighted-pca.js";

export const REGRESSION_PAPERS: readonly Paper[] = [enlr, fdlsr, ddlrpl, pixelWeightedPca, jgsc, dlsl, awnlrr];
