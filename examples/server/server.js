// Trains models in the background and serves their predictions. After `npm run build`: node examples/server/server.js
//
//   PUT    /models/NAME          { "X": [[...], ...], "y": [...], "steps": [{ "method": "LDA", "options": {} }] }
//   GET    /models/NAME          { "state": "training" | "ready" | "failed", "progress", "error" }
//   POST   /models/NAME/predict  { "X": [[...], ...] }. During a new training, the earlier model answers.
//   DELETE /models/NAME          also aborts its training
//
// It has no authentication, so it listens on the loopback interface unless HOST says otherwise.
import { createServer } from "node:http";
import { availableParallelism } from "node:os";
import { init, methods, Pipeline, SubspaceError } from "subspace-learn";
import { createPool } from "subspace-learn/node";

const { HOST = "127.0.0.1", PORT = "8080", MAX_BODY_BYTES = "4000000" } = process.env;
const MAX_MODELS = 100;
const MAX_TRAININGS = 16;
const TRAINING_MILLISECONDS = 600_000;

await init({ memoryLimit: 1e9 });
// One core is left for the requests.
const pool = createPool({ workers: Math.max(availableParallelism() - 1, 1) });
/** By name: { status, model, training }. */
const entries = new Map();

class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

async function readJson(request) {
  if (!request.headers["content-type"]?.startsWith("application/json"))
    throw new Refusal(415, "Send application/json.");
  const chunks = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > Number(MAX_BODY_BYTES)) throw new Refusal(413, `The body may have ${MAX_BODY_BYTES} bytes at most.`);
    chunks.push(chunk);
  }
  try {
    return Object(JSON.parse(Buffer.concat(chunks).toString()));
  } catch {
    throw new Refusal(400, "The body is not JSON.");
  }
}

function pipelineOf(steps = [{ method: "StandardScaler" }, { method: "LDA" }]) {
  if (!Array.isArray(steps)) throw new Refusal(400, "steps must be a list.");
  const create = (step) => {
    const Method = methods.find(({ declaration }) => declaration.name === step?.method);
    if (Method === undefined) throw new Refusal(400, `There is no method ${JSON.stringify(step?.method)}.`);
    return new Method(step.options);
  };
  return new Pipeline(steps.map(create));
}

function find(name) {
  if (!entries.has(name)) throw new Refusal(404, `There is no model "${name}".`);
  return entries.get(name);
}

async function train(entry, pipeline, X, y) {
  entry.training = new AbortController();
  entry.status = { state: "training" };
  const timer = setTimeout(() => entry.training.abort(), TRAINING_MILLISECONDS);
  const onProgress = (progress) => Object.assign(entry.status, { progress });
  try {
    entry.model = await pipeline.fitAsync(X, y, { pool, signal: entry.training.signal, onProgress });
    entry.status = { state: "ready" };
  } catch (error) {
    entry.status = { state: "failed", error: error.message };
  } finally {
    clearTimeout(timer);
    entry.training = undefined;
  }
}

const routes = {
  async PUT(name, request) {
    const { X, y, steps } = await readJson(request);
    const [pipeline, entry] = [pipelineOf(steps), entries.get(name) ?? {}];
    if (entry.training) throw new Refusal(409, `"${name}" is being trained.`);
    if (!entries.has(name) && entries.size >= MAX_MODELS) throw new Refusal(409, "Delete a model first.");
    if ([...entries.values()].filter(({ training }) => training).length >= MAX_TRAININGS) {
      throw new Refusal(429, "Too many models are being trained. Try again later.");
    }
    entries.set(name, entry);
    train(entry, pipeline, X, y);
    return [202, entry.status];
  },
  GET: (name) => [200, find(name).status],
  async "POST/predict"(name, request) {
    const { X } = await readJson(request);
    const { model } = find(name);
    if (model === undefined) throw new Refusal(409, `"${name}" is not ready.`);
    return [200, { predictions: model.predict(X) }];
  },
  DELETE(name) {
    find(name).training?.abort();
    entries.delete(name);
    return [200, { state: "deleted" }];
  },
};

async function answer(request) {
  try {
    const [, name, action = ""] = /^\/models\/([\w-]{1,64})(\/predict)?$/.exec(request.url) ?? [];
    const route = name && routes[request.method + action];
    if (!route) throw new Refusal(404, "There is no such route.");
    return await route(name, request);
  } catch (error) {
    if (error instanceof Refusal || error instanceof SubspaceError)
      return [error.status ?? 400, { error: error.message }];
    console.error(error);
    return [500, { error: "The server failed." }];
  }
}

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request);
  // What is left of a refused body is thrown away as it comes.
  request.resume();
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
});
server.listen(Number(PORT), HOST, () => console.log(`Listening on http://${HOST}:${server.address().port}`));

process.once("SIGTERM", () => server.close(() => pool.close()));
