import { expect, test } from "vitest";
import { Normalizer, StandardScaler } from "../../../src/index.js";
import { expectClose } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { python } from "../../support/python.js";
import { realSplits } from "../../support/real-splits.js";

onBothBackends("the scalers", () => {
  test.each(realSplits)("agree with scikit-learn on $name", ({ X, T }) => {
    const [standard, unit] = python(
      `
      from sklearn.preprocessing import Normalizer, StandardScaler
      result = [scaler.fit(X).transform(T) for scaler in (StandardScaler(), Normalizer())]`,
      { X, T },
    );
    expectClose(new StandardScaler().fit(X).transform(T), standard, 1e-13);
    expectClose(new Normalizer().fit(X).transform(T), unit, 1e-14);
  });

  test("Normalizer copes with zeros and with extreme sizes", () => {
    const rows = [
      [0, 0],
      [3e300, 4e300],
      [3e-300, -4e-300],
    ];
    expectClose(new Normalizer().fitTransform(rows), [0, 0, 0.6, 0.8, 0.6, -0.8]);
  });

  test("StandardScaler does not blow rounding error up to unit variance", () => {
    const scaler = new StandardScaler().fit([
      [0.1, 0.3],
      [0.1, 0.1 + 0.2],
      [0.1, 0.3],
    ]);
    expect([...scaler.scale]).toEqual([1, 1]);
    const centred = scaler.transform([
      [0.1, 0.3],
      [0.1, 0.1 + 0.2],
      [2.1, 0.3],
    ]);
    expect([...centred.data]).toEqual([0, 0, 0, 0, 2, 0]);
  });

  test("StandardScaler keeps small steps on a large number, and numbers in a small unit", () => {
    const rows = [-2, 2].map((step) => [1e9 + step, 1.7e12 + step, 1e-12 * (5 + step)]);
    expectClose(new StandardScaler().fitTransform(rows), [-1, -1, -1, 1, 1, 1]);
  });
});
