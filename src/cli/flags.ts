// The flags that every command shares, and the parsers of flag values.
import { type Command, InvalidArgumentError, Option } from "commander";
import { SubspaceError } from "../core/errors.js";
import { type InitOptions, init } from "../core/runtime.js";

export const usageError = (message: string) => new SubspaceError("INVALID_OPTION", message);

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

export function decimalNumber(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text))) throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

export const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

function byteSize(text: string): number {
  const match = /^(\d+\.?\d*)\s*([kmgt])b?$/i.exec(text);
  if (match === null) throw new InvalidArgumentError("It must be a size such as 500MB or 8GB.");
  return Number(match[1]) * 1000 ** (1 + "kmgt".indexOf(match[2].toLowerCase()));
}

export interface CommonFlags extends InitOptions {
  json?: boolean;
}

export function addCommonFlags(command: Command): Command {
  return command
    .optionsGroup("Running:")
    .option("--json", "print the result as JSON")
    .addOption(new Option("--backend <name>", "force a backend").choices(["native", "wasm"]))
    .option("--threads <n>", "BLAS threads of the native backend", wholeNumber)
    .option("--memory-limit <size>", "refuse work that needs more, such as 8GB", byteSize);
}

export async function applyRuntimeFlags({ backend, threads, memoryLimit }: CommonFlags): Promise<void> {
  await init({ backend, threads, memoryLimit });
}
