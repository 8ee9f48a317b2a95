import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

// The research data sets may not be redistributed, so the tests that use them are skipped where they are absent.
const folder = process.env.SUBSPACE_SHARED ?? fileURLToPath(new URL("../../../shared", import.meta.url));

export const hasShared = existsSync(`${folder}/data`);
export const sharedPath = (name) => `${folder}/${name}`;
