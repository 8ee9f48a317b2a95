// Playwright cannot drive a stock Firefox, so the page posts its results back.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import { findFirefox } from "../../scripts/lib/system.js";
import { LDA, load, save } from "../../src/index.js";
import { expectClose } from "../support/assertions.js";
import { blobs } from "../support/data.js";
import { need } from "../support/needs.js";
import { background, scratchFolder } from "../support/processes.js";
import { pageWith, serve, writeFiles } from "../support/site.js";

const { X, y } = blobs();

/** A fresh profile would otherwise call its maker's servers. */
const PREFERENCES = {
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
};

const application = (model, inbox) => `import { init, LDA, loadOnly, save } from "./dist/index.js";
  const X = ${JSON.stringify(X.toArray())}, y = ${JSON.stringify(y)};
  init().then(async ({ name }) => {
    const models = [new LDA().fit(X, y), await new LDA().fitAsync(X, y), loadOnly([LDA], Uint8Array.of(${save(model)})).model];
    return { name, agent: navigator.userAgent, outputs: models.map((model) => model.transform(X).toArray()), file: [...save(models[1])] };
  }).catch((error) => ({ error: String(error) }))
    .then((outcome) => fetch("${inbox}", { method: "POST", mode: "no-cors", body: JSON.stringify(outcome) }));`;

test("Firefox fits as Node does, also in a worker, and each opens the other's model file", async () => {
  need("firefox");
  const [folder, model] = [scratchFolder(), new LDA().fit(X, y)];
  const [inbox, site] = [createServer().listen(0, "127.0.0.1"), await serve(folder)];
  onTestFinished(() => {
    inbox.close().closeAllConnections();
    site.close();
  });
  if (!inbox.listening) await once(inbox, "listening");
  const contents = application(model, `http://127.0.0.1:${inbox.address().port}/`);
  buildSync({ stdin: { contents, resolveDir: at(".") }, bundle: true, outfile: `${folder}/index.js` });
  writeFiles(folder, {
    "index.html": pageWith('<meta charset="utf-8"><script src="index.js"></script>'),
    "profile/user.js": Object.entries(PREFERENCES)
      .map(([name, value]) => `user_pref("${name}", ${value});\n`)
      .join(""),
  });

  const args = ["--headless", "--no-remote", "--profile", `${folder}/profile`, `${site.home}index.html`];
  const firefox = background(findFirefox() ?? "firefox", args, { env: { HOME: folder } });
  const quit = firefox.ended.then(({ stderr }) => ({ error: `Firefox has quit. ${stderr}` }));
  const outcome = await Promise.race([once(inbox, "request").then(([request]) => json(request)), quit]);

  expect(outcome.error).toBeUndefined();
  expect(outcome).toMatchObject({ name: "wasm", agent: expect.stringMatching(/Firefox/), outputs: { length: 3 } });
  for (const output of [...outcome.outputs, load(Uint8Array.from(outcome.file)).transform(X)])
    expectClose(output, model.transform(X), 1e-8);
});
