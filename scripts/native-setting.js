// Prints one list from lib/native-settings.js, an item to a line, for CMake and node-gyp.
import { settings } from "./lib/native-settings.js";

console.log(new Map(Object.entries(settings)).get(process.argv[2])?.join("\n"));
