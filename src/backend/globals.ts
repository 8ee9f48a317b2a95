// Import these in place of the globals of the same names, which Jest's jsdom environment lacks.
import { sandbox } from "./sandbox.js";

export const { TextDecoder, TextEncoder } = sandbox ?? globalThis;
export type TextDecoder = globalThis.TextDecoder;

export const structuredClone = <T>(value: T): T => (sandbox ?? globalThis).structuredClone(value);
