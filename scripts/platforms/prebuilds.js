// The addons that the package carries.
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import { addonPath, buildPrebuilds, checkGlibcVersion } from "../lib/addon.js";
import { installDependencies } from "../lib/javascript.js";
import { at, filesIn, rebuildIfStale, say } from "../lib/shell.js";
import { insistOn, needs } from "../lib/system.js";
import { linuxArm64 } from "./linux-arm64.js";
import { win32X64 } from "./win32-x64.js";

/** @typedef {{ command: string[], env?: Record<string, string> }} NodeCommand */

/** @typedef {object} CrossTarget
 * @property {string} name
 * @property {string} addon Its place in the package.
 * @property {import("../lib/system.js").Needs} needsToBuild
 * @property {import("../lib/system.js").Needs} needsToRun
 * @property {(output: string) => void} build
 * @property {() => NodeCommand} node How to start the target's own Node on this machine. */

export const crossTargets = [linuxArm64, win32X64];

const sources = () => [...filesIn("native"), "scripts/lib/native-settings.js"];
const inputs = () => [...sources(), ...filesIn("scripts/platforms")];

/** @param {CrossTarget} target */
export function crossBuild({ name, addon, needsToBuild, build }) {
  rebuildIfStale(addon, inputs(), () => {
    insistOn(needsToBuild);
    say(`Compiling the addon for ${name}`);
    // Elsewhere at first, so that one which fails its checks is never packed.
    const draft = at("build-platforms", name, "subspace.node");
    build(draft);
    mkdirSync(dirname(at(addon)), { recursive: true });
    renameSync(draft, at(addon));
  });
}

/** prebuildify always starts from clean. The addon counts among the inputs, since other builds write it too. */
function buildOwnPrebuild() {
  const folder = dirname(addonPath);
  const state = () => [...sources(), "binding.gyp", ...(existsSync(at(addonPath)) ? [addonPath] : [])];
  rebuildIfStale(folder, state(), buildPrebuilds);
  rebuildIfStale(folder, state(), () => {});
  checkGlibcVersion(at(addonPath));
}

export function buildAllPrebuilds() {
  if (process.platform !== "linux" || process.arch !== "x64") {
    throw new Error("The prebuilds are built on Debian 12 for x86-64. `npm run build` makes this machine's addon.");
  }
  insistOn({ ...needs.addon, ...needs.prebuilds });
  installDependencies();
  buildOwnPrebuild();
  for (const target of crossTargets) crossBuild(target);
}

/** Any other build leaves the cross-built addons as they were, and an old one would answer the new JavaScript. */
export function refuseStalePrebuilds() {
  for (const { addon } of crossTargets) {
    if (addon === addonPath || !existsSync(at(addon))) continue;
    rebuildIfStale(addon, inputs(), () => {
      throw new Error(
        `${addon} was built from other sources than these. Run \`npm run build:prebuilds\`, or delete it to pack without it.`,
      );
    });
  }
}
