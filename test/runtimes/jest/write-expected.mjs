import { writeFileSync } from "node:fs";
import { readDataset } from "subspace-learn/node";

const expected = {};
for (const name of process.argv.slice(2)) {
  const { X, y } = await readDataset(name);
  expected[name] = JSON.stringify([X.toArray(), y]);
}
writeFileSync("expected.json", JSON.stringify(expected));
