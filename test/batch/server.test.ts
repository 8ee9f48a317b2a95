import { expect, test } from "vitest";
import { blobs } from "../support/data.js";
import { background, eventually } from "../support/processes.js";

test("the example server predicts while it trains, and refuses what it should", async () => {
  const server = background(process.execPath, ["examples/server/server.js"], {
    env: { HOST: undefined, PORT: "0", MAX_BODY_BYTES: "50000" },
  });
  await server.says(/http:\/\/127\.0\.0\.1:\d+\n/);
  const [origin] = /http\S+/.exec(server.printed.stdout);
  const ask = async (method, path, body, type = "application/json") => {
    const options = {
      method,
      headers: { "content-type": type },
      body: typeof body === "object" ? JSON.stringify(body) : body,
    };
    const response = await fetch(`${origin}/models/${path}`, options);
    return { status: response.status, ...(await response.json()) };
  };
  const { y, X: matrix } = blobs();
  const X = matrix.toArray();
  const endless = { X, steps: [{ method: "RobustPCA", options: { maxIter: 1e8, tol: 0, penaltyGrowth: 1 } }] };

  expect(await ask("PUT", "a", { X, y })).toEqual({ status: 202, state: "training" });
  await eventually(() => ask("GET", "a")).toEqual({ status: 200, state: "ready" });
  await ask("PUT", "a", endless);
  await eventually(() => ask("GET", "a")).toMatchObject({ progress: { method: "RobustPCA" } });
  expect(await ask("POST", "a/predict", { X })).toEqual({ status: 200, predictions: y });

  for (const [status, ...request] of [
    [409, "PUT", "a", { X, y }],
    [400, "POST", "a/predict", { X: [[1]] }],
    [400, "PUT", "b", { X, y, steps: [{ method: "LDAA" }] }],
    [400, "PUT", "b", "{"],
    [413, "PUT", "b", " ".repeat(1e6)],
    [415, "PUT", "b", "{}", "text/plain"],
    [404, "GET", "b"],
  ]) {
    expect(await ask(...request)).toEqual({ status, error: expect.any(String) });
  }

  await ask("DELETE", "a");
  await ask("PUT", "a", { X });
  await eventually(() => ask("GET", "a")).toMatchObject({
    state: "failed",
    error: expect.stringMatching(/needs labels/),
  });
  await ask("PUT", "a", endless);
  expect(await server.stop("SIGTERM")).toMatchObject({ status: 0, stderr: "" });
});
