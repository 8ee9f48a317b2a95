// 5,000 fits of varying size on each backend, some of them made to throw. Memory should stay level.
// The loop never yields, so nothing here may depend on a finaliser.
import { Random } from "../src/core/random.js";
import { backendInfo, init, Matrix, methods, SubspaceError } from "../src/index.js";
import { hardware, randomMatrix } from "./timing.js";

const FITS = 5000;
const SAMPLES = 5;

const random = new Random(1);
const pool = randomMatrix(120, 300).data;
const withDefaults = methods.filter(({ declaration }) => {
  return Object.values(declaration.options).every((option) => option.default !== undefined);
});

/** Returns whether the fit threw: by an abort between two steps, or by an overflow inside the C++. */
function fitOnce(): boolean {
  const [rows, cols] = [12 + random.integer(108), 2 + random.integer(298)];
  const trouble = random.integer(10);
  const X = new Matrix(rows, cols, pool.slice(0, rows * cols));
  if (trouble === 0) X.data.fill(1e200, 0, cols);
  const controller = new AbortController();
  const onProgress = () => trouble === 1 && controller.abort();
  const y = Array.from({ length: rows }, (_, row) => row % 4);
  try {
    new withDefaults[random.integer(withDefaults.length)]().fit(X, y, { signal: controller.signal, onProgress });
    return false;
  } catch (error) {
    if (error instanceof SubspaceError && error.code !== "INTERNAL") return true;
    throw error;
  }
}

const megabytes = (bytes: number) => Number((bytes / 1e6).toFixed(2));

console.log(hardware);
for (const backend of ["native", "wasm"] as const) {
  await init({ backend, threads: 1 });
  const table: Record<string, object> = {};
  let thrown = 0;
  for (let fit = 1; fit <= FITS; fit++) {
    if (fitOnce()) thrown++;
    if (fit % (FITS / SAMPLES) !== 0) continue;
    // The second collection waits for the first to finish freeing array buffers.
    globalThis.gc?.();
    globalThis.gc?.();
    const { rss, heapUsed, heapTotal } = process.memoryUsage();
    const cppHeap = backendInfo().heapBytes;
    table[`${backend} ${fit}`] = {
      thrown,
      "C++ MB": megabytes(cppHeap),
      "JS used MB": megabytes(heapUsed),
      "JS reserved MB": megabytes(heapTotal),
      "resident MB": megabytes(rss),
    };
  }
  console.table(table);
}
