/**
 * Node's `process`, or undefined in a browser. Built-in modules are reached through its `getBuiltinModule`, so one
 * entry point serves both and a bundler finds no `node:` import.
 */
export const node: NodeJS.Process | undefined =
  typeof globalThis.process?.getBuiltinModule === "function" ? globalThis.process : undefined;
