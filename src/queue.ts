export type { QueueOptions, WorkerOptions } from "./batch/queue/options.js";
export { connectQueue } from "./batch/queue/producer.js";
export { type QueueWorker, startWorker } from "./batch/queue/worker.js";
export type { WorkerPool } from "./core/tasks.js";
