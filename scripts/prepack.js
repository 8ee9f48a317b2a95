// What npm runs before packing or publishing. Unlike prepare.js it may fail, since `npm install` does not run it here.
import { script } from "./lib/shell.js";
import { refuseStalePrebuilds } from "./platforms/prebuilds.js";

script(refuseStalePrebuilds);
