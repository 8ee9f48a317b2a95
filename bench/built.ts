// Workers run the built package, so the benchmarks that use them must import that.
const built = (file: string) => import(new URL(`../dist/${file}`, import.meta.url).href);

export const lib: typeof import("../src/index.js") = await built("index.js");
export const { createPool, fitMany, readDataset }: typeof import("../src/node.js") = await built("node.js");
