// Builds the native addon and the JavaScript, for someone who is changing them.
import { buildAddon } from "./lib/addon.js";
import { buildJavaScript, installDependencies } from "./lib/javascript.js";
import { script } from "./lib/shell.js";
import { provideForAddon } from "./lib/system.js";

script(() => {
  provideForAddon();
  installDependencies();
  buildAddon({ incremental: true });
  buildJavaScript();
});
