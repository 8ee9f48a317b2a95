// Standard output and standard error. Neither stops a command when it fails, so that the files asked for are still written.
import { writeFileSync } from "node:fs";
import { Socket } from "node:net";
import { SubspaceError } from "../core/errors.js";
import { accessError } from "../io/files.js";

const STANDARD_OUTPUT = 1;
/** The second is Node's word for it on Windows. */
const READER_LEFT = ["EPIPE", "EOF"];

let failure: NodeJS.ErrnoException | undefined;
let lastWrite = Promise.resolve();

/** Without a listener, an error on either stream would end the process. That of standard error has nowhere to be told. */
export function catchStreamErrors(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
}

/** After a failure nothing more is written, so that the output never has a gap in its middle. */
export function writeOutput(content: string | Uint8Array): void {
  if (failure !== undefined) return;
  // A pipe or a terminal.
  if (process.stdout instanceof Socket) {
    lastWrite = new Promise((resolve) => {
      process.stdout.write(content, (error) => {
        failure ??= error ?? undefined;
        resolve();
      });
    });
    return;
  }
  try {
    // On a file, `process.stdout` takes a short write for a whole one.
    writeFileSync(STANDARD_OUTPUT, content);
  } catch (error) {
    failure = error as NodeJS.ErrnoException;
  }
}

/** Waits for the output, and throws unless it was written whole. A reader such as `head` may leave early, which is no fault. */
export async function finishOutput(): Promise<void> {
  await lastWrite;
  if (failure === undefined || READER_LEFT.includes(failure.code ?? "")) return;
  const { code, message } = accessError("write", "standard output", failure);
  const remedy = "The output is incomplete. Make room for it, or send it elsewhere.";
  throw new SubspaceError(code, `${message} ${remedy}`, { cause: failure });
}
