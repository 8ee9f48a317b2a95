// Builds the addons that go into the published package.
import { script } from "./lib/shell.js";
import { buildAllPrebuilds } from "./platforms/prebuilds.js";

script(buildAllPrebuilds);
