import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FDLSR, load, Matrix, methods, PCA, save } from "../../src/index.js";
import { readModel, writeModel } from "../../src/node.js";
import { expectClose, expectError } from "../support/assertions.js";
import { onBothBackends } from "../support/backends.js";
import { blobs } from "../support/data.js";
import { scratchFolder } from "../support/processes.js";
import { python } from "../support/python.js";
import { edited } from "./model-edits.js";

const { X, y } = blobs({ rows: 9, features: 4 });
const model = new FDLSR().fit(X, y);
const file = save(model);

onBothBackends("a model saved earlier", () => {
  const files = [
    ...methods.map(({ name }) => name),
    "Pipeline",
    "GradientOrientations-projectOutMean",
    "AutoClassifier-span",
  ];
  test.each(files)("%s opens and answers as it did", (file) => {
    const [name] = file.split("-");
    const fixture = (extension) => readFileSync(new URL(`../fixtures/models/${file}.${extension}`, import.meta.url));
    const loaded = load(fixture("safetensors"));
    const { options, rows, outputs } = JSON.parse(fixture("json"));
    expect(loaded).toMatchObject({ name, ...(options && { options }) });
    for (const [method, expected] of Object.entries(outputs)) {
      if (method === "predict") expect(loaded.predict(rows)).toEqual(expected);
      else expectClose(loaded[method](rows), expected, 1e-10);
    }
  });
});

test("Python reads the file by the safetensors layout, and gets the documented checksum", () => {
  const read = python(
    `
    import zlib
    raw = bytes(file.tolist())
    size = int.from_bytes(raw[:8], "little")
    header, body = json.loads(raw[8:8 + size]), raw[8 + size:]
    metadata = header.pop("__metadata__")
    stored, crc = metadata.pop("checksum"), 0
    for name in sorted(metadata):
        crc = zlib.crc32(f"{name}\\0{metadata[name]}\\0".encode(), crc)
    for name, entry in sorted(header.items()):
        text = f"{name}\\0{entry['dtype']}\\0{','.join(map(str, entry['shape']))}\\0"
        crc = zlib.crc32(text.encode() + body[slice(*entry["data_offsets"])], crc)
    entry = header["components"]
    weights = np.frombuffer(body[slice(*entry["data_offsets"])], "<f8").reshape(entry["shape"])
    result = dict(metadata, weights=weights, aligned=size % 8 == 0, intact=stored == f"crc32:{crc:08x}")`,
    { file },
  );
  const weights = model.components.toArray();
  expect(read).toMatchObject({
    class: "FDLSR",
    formatVersion: "1",
    labels: "[0,1,2]",
    weights,
    aligned: true,
    intact: true,
  });
});

test("a file that is cut short or has a byte changed is refused", () => {
  const position = fc.nat(file.length - 1);
  const damaged = fc.oneof(
    position.map((end) => file.slice(0, end)),
    fc.tuple(position, fc.integer({ min: 1, max: 255 })).map(([at, mask]) => file.with(at, file[at] ^ mask)),
  );
  const refused = fc.property(damaged, (bytes) =>
    expectError(() => load(bytes), "INVALID_MODEL_FILE", /cannot be loaded/),
  );
  fc.assert(refused, { seed: 3, numRuns: 2000 });
});

test.each([
  [({ metadata }) => metadata.set("formatVersion", "99"), /version 99.*Upgrade/],
  [({ metadata }) => metadata.delete("format"), /not written by subspace-learn/],
  [({ metadata }) => metadata.set("class", "constructor"), /no method "constructor"/],
  [({ metadata }) => metadata.set("options", '{"maxIter":-1}'), /maxIter/],
  [({ metadata }) => metadata.set("labels", "[0,1]"), /3 classes where 2 are expected/],
  [({ metadata }) => metadata.set("class", "Pipeline").set("steps", "1e9"), /number of steps/],
  [({ tensors }) => tensors.delete("mean"), /"mean" is missing/],
  [({ tensors }) => tensors.set("components", new Matrix(3, 5)), /5 features where 4 are expected/],
  [({ tensors }) => tensors.get("rowClasses").fill(3), /beyond the 3 classes/],
  [({ tensors }) => tensors.get("mean").fill(Number.NaN), /not finite/],
])("a file edited by %s is refused", (change, message) => {
  expectError(() => load(edited(file, change)), "INVALID_MODEL_FILE", message);
});

test("save and load name their own misuse", () => {
  expectError(() => save(new PCA()), "NOT_FITTED", /nothing to save/);
  expectError(() => load("model.safetensors"), "INVALID_INPUT", /readModel/);
});

test("writeModel leaves one whole file, and the earlier one if it fails", async () => {
  const folder = scratchFolder();
  const path = join(folder, "model");
  await writeModel(path, new PCA().fit(X));
  await writeModel(path, model);
  await expect(writeModel(path, new PCA())).rejects.toMatchObject({ code: "NOT_FITTED" });
  await expect(writeModel(join(folder, "no/such"), model)).rejects.toMatchObject({ code: "FILE_ACCESS" });
  expect(readdirSync(folder)).toEqual(["model"]);
  expect(await readModel(path)).toEqual(model);
});
