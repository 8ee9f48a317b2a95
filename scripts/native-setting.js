// Prints one list from lib/native-settings.js, an item to a line, for CMake and node-gyp.
import { settings, units } from "./lib/native-settings.js";

const name = process.argv[2];
console.log((name === "units" ? units() : new Map(Object.entries(settings)).get(name))?.join("\n"));
