// Builds the native addon and the JavaScript, for someone who is changing them.
import { buildAddon } from "./lib/addon.js";
import { buildJavaScript, installDependencies } from "./lib/javascript.js";
import { script } from "./lib/shell.js";
import { insistOn, needs } from "./lib/system.js";

script(() => {
  insistOn(needs.addon);
  installDependencies();
  buildAddon({ incremental: true });
  buildJavaScript();
});
