import { expect, test } from "vitest";
import { sum } from "../../../src/core/views.js";
import { StripeDescriptor } from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { range } from "../../support/data.js";
import { noiseImages, patternImage } from "../../support/pattern-images.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

onBothBackends("StripeDescriptor", () => {
  test("the pattern image gives the reference figures, as 20 weighted views", () => {
    const model = new StripeDescriptor({ imageShape: [128, 48] }).fit(patternImage());
    const views = model.transformLazily(patternImage());
    expect(views.viewWeights).toEqual(range(4).flatMap(() => [1, 1, 1, 1, 1.1]));
    expect(views.viewWidths.slice(0, 4)).toEqual([8, 8, 7, 8].map((rows) => rows * 5 * 520));
    const whole = [4, 9, 14, 19].map((view) => views.view(view).data);
    expect(whole.map(({ length }) => length)).toEqual([80600, 32550, 104470, 8680]);
    expectClose(whole.map(sum), [122.97594, 144.91882, 141.89616, 95.60716], 1e-7);
    expectClose(
      model.transform(patternImage()),
      range(20).map((view) => views.view(view)),
      0,
    );
    expectError(() => views.view(20), "INVALID_INPUT", /no view 20/);
  });

  test.skipIf(!hasShared).each([
    [[41, 27, 3], { nStripes: 3, patchSize: [5, 9], patchStep: [3, 7] }],
    [[24, 16], { cues: [["labMarginal"], ["siltp", "hog", "hsvJoint"]] }],
  ])("it agrees with the prototype on images of %j", (shape, options) => {
    const X = noiseImages(
      2,
      shape.reduce((product, length) => product * length),
    );
    const expected = python(
      `
      from scsp import StripeDescriptor
      result = np.hstack(StripeDescriptor(**options).transform(X.reshape(-1, *shape)))`,
      { X, shape, options },
    );
    expectClose(new StripeDescriptor({ imageShape: shape.slice(0, 2), ...options }).fitTransform(X), expected);
  });

  test("it names an option that the images cannot meet", () => {
    const create = (options) => () => new StripeDescriptor({ imageShape: [16, 16], ...options });
    expectError(create({}), "INVALID_OPTION", /nStripes.*at most 3/);
    expectError(create({ patchSize: [8, 17] }), "INVALID_OPTION", /patchSize.*8×17.*16×16/);
    expectError(create({ cues: [["sift"]] }), "INVALID_OPTION", /cues.*"hsvJoint"/);
    expectError(create({ cues: [[]] }), "INVALID_OPTION", /cues/);
  });
});
