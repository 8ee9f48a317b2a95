// Prints one list from lib/native-settings.js, an item to a line, for CMake and node-gyp.
import { findArmadillo, localBlas, settings, units } from "./lib/native-settings.js";

const computed = new Map(Object.entries({ units, blas: () => [localBlas()], armadillo: () => [findArmadillo()] }));
const name = process.argv[2];
console.log((computed.get(name)?.() ?? new Map(Object.entries(settings)).get(name))?.join("\n"));
