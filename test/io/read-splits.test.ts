import { join } from "node:path";
import { expect, test } from "vitest";
import { readSplits } from "../../src/node.js";
import { folderOf } from "../support/images.js";
import { scratchFolder } from "../support/processes.js";
import { python } from "../support/python.js";
import { failure } from "./data/support.js";

test("reads a MATLAB struct array, compressed or not", async () => {
  const folder = scratchFolder();
  python(
    `
    from scipy.io import savemat
    parts = np.empty((1, 2), dtype=[("name", "O"), ("tstSet", "O"), ("trnSet", "O")])
    parts[0, 0] = ("first", np.uint16([4, 2]), np.double([3, 1]))
    parts[0, 1] = ("second", np.uint8([1]), np.int32([[2], [4]]))
    for packed in (0, 1): savemat(f"{folder}/{packed}.mat", {"other": {"a": 1}, "parts": parts}, do_compression=packed)
    savemat(f"{folder}/none.mat", {"trnSet": [1, 2]})
    result = 0`,
    { folder },
  );
  for (const name of ["0.mat", "1.mat"]) {
    expect(await readSplits(join(folder, name), 4)).toEqual([
      { train: [2, 0], test: [3, 1] },
      { train: [1, 3], test: [0] },
    ]);
  }
  await expect(readSplits(join(folder, "0.mat"), 3)).rejects.toEqual(failure(/lists 4, but .* from 1 to 3/));
  await expect(readSplits(join(folder, "none.mat"), 4)).rejects.toEqual(failure(/struct array/));
});

test("reads JSON, and checks it", async () => {
  const read = (text) => readSplits(join(folderOf({ splits: text }), "splits"), 3, "identities");
  expect(await read('\ufeff{ "train": [[2, 0]] }')).toEqual([{ train: [2, 0], test: [1] }]);
  for (const [text, message] of [
    ["{", /JSON such as/],
    ['{ "train": [[0, 0]] }', /0 twice/],
    ['{ "train": [[3]] }', /from 0 to 2/],
    ['{ "train": [[0, 1, 2]] }', /no identities to test/],
    ['{ "rows": 400, "train": [[0]] }', /400, but there are 3 identities/],
  ])
    await expect(read(text)).rejects.toEqual(failure(message));
});

test("counts rows by default, and checks its arguments", async () => {
  const path = join(folderOf({ splits: '{ "train": [[0, 1]] }' }), "splits");
  await expect(readSplits(path, 2)).rejects.toEqual(failure(/no rows to test/));
  for (const total of [undefined, -1, 2.5, "3"]) await expect(readSplits(path, total)).rejects.toThrow(/total/);
  await expect(readSplits(path, 3, "people")).rejects.toThrow(/units.*"identities"/);
});
