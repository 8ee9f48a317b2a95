import type { Paper } from "../../experiment.js";
import { ER_KDA } from "./er-kda.js";
import { FRACTIONAL_STEP } from "./fractional-step.js";
import { HSIC } from "./hsic.js";
import { KSDA } from "./ksda.js";
import { SKFE } from "./skfe.js";

export const KERNEL_PAPERS: readonly Paper[] = [SKFE, HSIC, KSDA, FRACTIONAL_STEP, ER_KDA];
