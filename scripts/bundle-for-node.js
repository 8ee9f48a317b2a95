// A step of the JavaScript build. It has a process of its own, since esbuild runs plugins only asynchronously.
import { bundleForNode } from "./lib/node-bundle.js";

await bundleForNode();
