// Reading, fitting and drawing all happen here, so that the page stays responsive.
import { init } from "subspace-learn";
import { withoutFlags } from "./control-names.js";
import { messageOf, type OnProgress, type Reply } from "./protocol.js";
import type { JobName } from "./worker/jobs.js";
import { jobs } from "./worker/jobs.js";

/** A fit can make thousands of iterations in a second. */
const QUIET_MILLISECONDS = 50;

const reply = (message: Reply) => postMessage(message);

self.onmessage = async ({ data: { name, input } }: MessageEvent<{ name: JobName; input: never }>) => {
  let lastTold = -Infinity;
  const tell: OnProgress = (text, fraction) => {
    const isNewStage = fraction === undefined;
    if (!isNewStage && performance.now() - lastTold < QUIET_MILLISECONDS) return;
    if (!isNewStage) lastTold = performance.now();
    reply({ kind: "progress", text, fraction });
  };
  try {
    await init();
    reply({ kind: "result", result: await jobs[name](input, tell) });
  } catch (error) {
    reply({ kind: "error", message: withoutFlags(messageOf(error)) });
  }
};
