// A user's Worker, which `npm run check:package` bundles from the installed tarball and runs with `workerd test`.
import { backendInfo, init, LDA, load, openDataset, save } from "subspace-learn";
import wasm from "subspace-learn/subspace.wasm";

const CSV = "u,v,class\n1,2,a\n2,1.5,a\n1.5,1,a\n8,9,b\n9,7.5,b\n7.5,8,b\n";

function expectMatch(text, pattern) {
  if (!pattern.test(text)) throw new Error(`Expected ${pattern}, but got: ${text}`);
}

const failureOf = (promise) => promise.then(String, ({ code, message }) => `${code} ${message}`);

async function use() {
  const { X, y } = await openDataset(new Blob([CSV]));
  expectMatch(
    load(save(new LDA().fit(X, y)))
      .predict(X)
      .join(""),
    /^aaabbb$/,
  );
  expectMatch(backendInfo().name, /^wasm$/);
  expectMatch(await failureOf(new LDA().fitAsync(X, y)), /^BACKEND_UNAVAILABLE .*none here.*such as fit,/);
}

export const withCondition = {
  async test() {
    await use();
    await init();
    await use();
  },
};

export const withoutCondition = {
  async test() {
    expectMatch(await failureOf(init()), /^BACKEND_UNAVAILABLE .*security policy.*workerd.*init\(\{ wasm \}\)/);
    await init({ wasm });
    await use();
  },
};
