/**
 * Fetches the text of the WASM module, if it is not here yet. It always is, except in a bundle for browsers, where
 * scripts/lib/bundling.js supplies another version of this function.
 */
export async function downloadWasm(): Promise<void> {}
