/**
 * Node's `process`, or undefined in a browser. Built-in modules are reached through its `getBuiltinModule`, so one
 * entry point serves both and a bundler finds no `node:` import. workerd can imitate Node, but without addons, threads
 * or a compiler for WebAssembly, and so counts as a browser.
 */
export const node: NodeJS.Process | undefined =
  typeof globalThis.process?.getBuiltinModule === "function" && globalThis.navigator?.userAgent !== "Cloudflare-Workers"
    ? globalThis.process
    : undefined;
