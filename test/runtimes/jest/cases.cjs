// A user's tests, which `npm run check:package` runs under Jest beside the installed tarball.
const { readFileSync } = require("node:fs");
const { pathToFileURL } = require("node:url");

// biome-ignore format: one row a sample
const X = [[1, 2], [2, 1.5], [1.5, 1], [8, 9], [9, 7.5], [7.5, 8]];
const y = ["a", "a", "a", "b", "b", "b"];

module.exports = ({ lib, node, queue, report, bench }) => {
  test("every entry loads, and the addon is found", () => {
    for (const call of [node.fitMany, queue.connectQueue, report.renderSections, bench.benchmark])
      expect(call).toBeInstanceOf(Function);
    expect(lib.backendInfo().name).toBe("native");
  });

  describe.each(["native", "wasm"])("on %s", (backend) => {
    beforeAll(() => lib.init({ backend }));

    test("results equal the test's own arrays", () => {
      expect(lib.linalg.gram([[3, 4]], { of: "rows" }).data).toStrictEqual(Float64Array.of(25));
      expect(new lib.LDA().fit(X, y).predict(X)).toStrictEqual(y);
    });

    test("fitAsync gives what fit does, also on two pools at once", async () => {
      const pool = node.createPool({ workers: 1 });
      const models = await Promise.all([new lib.LDA().fitAsync(X, y), new lib.FDLSR().fitAsync(X, y, { pool })]);
      await pool.close();
      expect(models).toStrictEqual([new lib.LDA().fit(X, y), new lib.FDLSR().fit(X, y)]);
      expect(models[0].classes).toStrictEqual(["a", "b"]);
    });

    test("a model is saved and loaded", async () => {
      const model = new lib.LDA().fit(X, y);
      await node.writeModel(pathToFileURL("lda.model"), model);
      expect(await node.readModel("lda.model")).toBeInstanceOf(lib.LDA);
      const { buffer, byteOffset, length } = readFileSync("lda.model");
      expect(lib.load(buffer.slice(byteOffset, byteOffset + length)).predict(X)).toStrictEqual(y);
    });
  });

  test("AutoClassifier tells what it compared", () => {
    const rows = [0, 0.1, 0.2, 0.3].flatMap((shift) => X.map(([a, b]) => [a + shift, b - shift]));
    const { comparison } = new lib.AutoClassifier({ methods: ["LDA"], holdout: 0, folds: 2 }).fit(rows, [
      ...y,
      ...y,
      ...y,
      ...y,
    ]);
    expect(comparison.results).toBeInstanceOf(Array);
  });

  test("text in an old encoding is read, from bytes and from a File", async () => {
    const bytes = Buffer.from("a,class\n1.5,caf\xe9\n2.5,th\xe9\n", "latin1");
    const File = globalThis.File ?? require("node:buffer").File;
    for (const source of [bytes, new File([bytes], "a.csv")])
      expect((await lib.openDataset(source)).y).toStrictEqual(["café", "thé"]);
  });

  test("the readers that load on demand do load", async () => {
    const names = ["v73.mat.gz", "snappy.parquet", "book.xlsx"];
    const read = await Promise.all(names.map((name) => node.readDataset(name)));
    // As plain Node has read them.
    const expected = JSON.parse(readFileSync("expected.json", "utf8"));
    expect(read.map(({ X, y }) => JSON.stringify([X.toArray(), y]))).toEqual(names.map((name) => expected[name]));
  });

  test("an error is the library's own, and names its cause", async () => {
    const error = await node.readDataset("absent.csv").catch((error) => error);
    expect(error).toBeInstanceOf(lib.SubspaceError);
    expect(error.message).not.toMatch(/ENOENT/);
    expect(error.code).toBe("FILE_ACCESS");
  });
};
