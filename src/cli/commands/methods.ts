import type { Command } from "commander";
import type { Declaration } from "../../core/contract.js";
import { findMethod, methods } from "../../methods/registry.js";
import { print, toTable } from "../output.js";

function describe({ name, summary, roles, supervised, options, citation }: Declaration): string {
  const lines = Object.entries(options).map(([option, { default: initial, expects, doc }]) => {
    const setting = initial === undefined ? "required" : `default ${JSON.stringify(initial)}`;
    return `  ${option} (${setting}; ${expects})\n      ${doc}`;
  });
  const heading = `${name}: ${summary}\n${supervised ? "Supervised" : "Unsupervised"} ${roles.join(" and ")}.`;
  const body = lines.length === 0 ? "It has no options." : `Options, for --set option=value:\n${lines.join("\n")}`;
  return [heading, body, ...(citation === undefined ? [] : [citation])].join("\n\n");
}

/** The shapes of the fitted state are not public. */
const publicPart = ({ state: _, ...declaration }: Declaration) => declaration;

function listMethods(name: string | undefined, { json }: { json?: boolean }): void {
  if (name !== undefined) {
    const { declaration } = findMethod(name);
    print(json ? JSON.stringify(publicPart(declaration)) : describe(declaration));
    return;
  }
  const all = methods.map(({ declaration }) => declaration);
  print(
    json ? JSON.stringify({ methods: all.map(publicPart) }) : toTable(all.map(({ name, summary }) => [name, summary])),
  );
}

export function addMethods(program: Command): void {
  program
    .command("methods [method]")
    .description("list the methods, or the options of one")
    .option("--json", "print the result as JSON")
    .action(listMethods);
}
