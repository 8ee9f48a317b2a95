// Builds the addon that goes into the published package.
import { buildPrebuilds } from "./lib/addon.js";
import { installDependencies } from "./lib/javascript.js";
import { script } from "./lib/shell.js";
import { insistOn, needs } from "./lib/system.js";

script(() => {
  insistOn({ ...needs.addon, ...needs.prebuilds });
  installDependencies();
  buildPrebuilds();
});
