// Vitest can skip a test from within, but not a suite from its `beforeAll`, nor a file while it is being loaded.
import { TestRunner, test } from "vitest";
import { UNMET_NEED } from "./needs.js";

export default class extends TestRunner {
  override async importFile(...args) {
    try {
      await super.importFile(...args);
    } catch (error) {
      if (error?.name !== UNMET_NEED) throw error;
      test.skip(`this file ${error.message}`);
    }
  }

  override onAfterRunSuite(suite) {
    if (suite.result?.errors?.every(({ name }) => name === UNMET_NEED)) {
      Object.assign(suite.result, { state: "skip", errors: undefined });
    }
    return super.onAfterRunSuite(suite);
  }
}
