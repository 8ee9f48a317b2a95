import type { Command } from "commander";
import { backendInfo, formatBytes } from "../../core/runtime.js";
import { addCommonFlags, type CommonFlags } from "../flags.js";
import { print, toTable } from "../output.js";

export function addInfo(program: Command): void {
  const command = program.command("info").description("show which backend is in use");
  addCommonFlags(command).action(({ json }: CommonFlags) => {
    const version = program.version();
    const { name, blas, threads, memoryLimit, whyNotNative } = backendInfo();
    const rows = [
      ["subspace-learn", `${version} on Node ${process.versions.node}`],
      ["backend", name],
      ["BLAS", blas],
      ["threads", String(threads)],
      ["memory limit", formatBytes(memoryLimit)],
      ...(whyNotNative === undefined ? [] : [["why not native", whyNotNative]]),
    ];
    print(json ? JSON.stringify({ version, backend: name, blas, threads, memoryLimit, whyNotNative }) : toTable(rows));
  });
}
