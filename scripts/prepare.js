// What npm runs before packing and on an install from git. It never installs system packages, and never fails for want
// of a compiler, since the committed WASM module runs anywhere.
import { buildAddon } from "./lib/addon.js";
import { buildJavaScript } from "./lib/javascript.js";
import { say, script } from "./lib/shell.js";
import { missingFrom, needs } from "./lib/system.js";

script(() => {
  buildJavaScript();
  try {
    const missing = missingFrom(needs.addon);
    if (missing.length > 0) throw new Error(`These Debian packages are missing: ${missing.join(" ")}`);
    buildAddon();
  } catch (error) {
    say(`${error instanceof Error ? error.message : error}\nThe native addon was not built, so WASM will be used.`);
  }
});
