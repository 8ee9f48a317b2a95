// From --method, --scale, --set and --classifier to the steps of a pipeline.
import { type Command, Option } from "commander";
import type { Estimator, Role } from "../core/contract.js";
import type { MethodClass } from "../core/estimator.js";
import type { Option as DeclaredOption } from "../core/options.js";
import { withField } from "../core/setting.js";
import type { Dataset } from "../io/data/dataset.js";
import { KNeighborsClassifier } from "../methods/classic/k-neighbors-classifier.js";
import { Normalizer } from "../methods/preprocessing/normalizer.js";
import { StandardScaler } from "../methods/preprocessing/standard-scaler.js";
import { findMethod, methods } from "../methods/registry.js";
import { NEAREST_NEIGHBOR, optionsFromData, predictsItself } from "../workflow/build-pipeline.js";
import { repeated, usageError, wholeNumber } from "./flags.js";

const SCALERS = { unit: Normalizer, standard: StandardScaler, none: undefined };
export const CLASSIFIER_PREFIX = "classifier.";

export interface RecipeFlags {
  method: string;
  scale: keyof typeof SCALERS;
  set?: string[];
  classifier?: string;
  seed: number;
}

export interface Recipe {
  readonly method: Estimator;
  /** The scaler, if there is one, and the method. */
  readonly front: readonly Estimator[];
  /** What labels the method's output: nothing, if the method predicts for itself. */
  readonly back: readonly Estimator[];
}

export const seedOption = () =>
  new Option("--seed <n>", "for the splits and for a method with a random start").argParser(wholeNumber).default(0);

/** `withoutMethod` says what the command does if none is named. Otherwise one must be. */
export function addMethodFlags(command: Command, withoutMethod?: string): Command {
  const method = new Option(
    "-m, --method <name>",
    `see \`subspace methods\`${withoutMethod ? ` (default: ${withoutMethod})` : ""}`,
  );
  const scale = new Option("--scale <kind>", "scale rows to unit length, or standardise columns");
  return command
    .optionsGroup("The model:")
    .addOption(method.makeOptionMandatory(withoutMethod === undefined))
    .option("--set <option=value>", "an option of the method; may be repeated", repeated)
    .addOption(scale.choices(Object.keys(SCALERS)).default("none"))
    .addOption(seedOption());
}

export function addRecipeFlags(command: Command): Command {
  const help = "put this behind the method, set by --set classifier.option=value (default: its own predict, or 1-NN)";
  return addMethodFlags(command).option("--classifier <name>", help);
}

/** The named method, if it has the role that a command needs. */
export function methodWithRole(name: string, role: Role): MethodClass {
  const Method = findMethod(name);
  if (Method.declaration.roles.includes(role)) return Method;
  const able = methods.map(({ declaration }) => declaration).filter(({ roles }) => roles.includes(role));
  throw usageError(
    `${Method.declaration.name} is not a ${role}. These are: ${able.map(({ name }) => name).join(", ")}.`,
  );
}

export function checkCanClassify(method: string): void {
  const { name, roles } = findMethod(method).declaration;
  if (roles.includes("clusterer")) throw usageError(`${name} finds clusters. Use \`subspace cluster\`.`);
  if (roles.includes("metric") && !roles.includes("transformer") && !roles.includes("classifier")) {
    throw usageError(`${name} gives distances, but no features to classify. Use \`subspace rank\`.`);
  }
}

/** An option may have the word "null" among its choices. */
export const valueFor = (option: DeclaredOption | undefined, value: unknown): unknown =>
  value === null && option?.choices?.includes("null") ? "null" : value;

export function parseValue(text: string): unknown {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The settings that start with the prefix, without it, and the others. */
export function splitByPrefix(settings: readonly string[] | undefined, prefix: string) {
  const { length } = prefix;
  return {
    own: settings?.filter((setting) => setting.startsWith(prefix)).map((setting) => setting.slice(length)) ?? [],
    others: settings?.filter((setting) => !setting.startsWith(prefix)) ?? [],
  };
}

function parseSettings(settings: readonly string[]): [string, unknown][] {
  return settings.map((setting) => {
    const at = setting.indexOf("=");
    if (at < 1) throw usageError(`--set takes option=value, not "${setting}".`);
    return [setting.slice(0, at), parseValue(setting.slice(at + 1))];
  });
}

/** `kernel.gamma=2` sets one field of a structured option, and `kernel=linear` beside it gives the type. */
function toOptions({ declaration }: MethodClass, settings: [string, unknown][]): object {
  const whole = settings.filter(([name]) => !name.includes("."));
  const options = new Map(whole.map(([name, value]) => [name, valueFor(declaration.options[name], value)]));
  for (const [path, value] of settings.filter(([name]) => name.includes("."))) {
    const [name, ...field] = path.split(".");
    options.set(name, withField(options.get(name), field.join("."), value));
  }
  return Object.fromEntries(options);
}

export const readSettings = (Method: MethodClass, set: readonly string[] = []) => toOptions(Method, parseSettings(set));

/** `--set` overrides the options that the data settle, and the `defaults` that a command may give for the method. */
export function readRecipe(flags: RecipeFlags, data: Pick<Dataset, "imageShape"> = {}, defaults: object = {}): Recipe {
  const create = (Method: MethodClass, settings: [string, unknown][]) => {
    const seed = "seed" in Method.declaration.options ? { seed: flags.seed } : {};
    return new Method({ ...seed, ...toOptions(Method, settings) });
  };
  const { own, others } = splitByPrefix(flags.set, CLASSIFIER_PREFIX);
  const classifierSettings = parseSettings(own);

  const Method = findMethod(flags.method);
  const settled = Object.entries({ ...optionsFromData(Method, data), ...defaults });
  const method = create(Method, [...settled, ...parseSettings(others)]);
  const Scaler = SCALERS[flags.scale];
  const front = Scaler === undefined ? [method] : [new Scaler(), method];

  if (flags.classifier !== undefined) {
    const classifier = create(methodWithRole(flags.classifier, "classifier"), classifierSettings);
    if (!method.roles.includes("transformer"))
      throw usageError(`${method.name} has no output for a classifier to take.`);
    return { method, front, back: [classifier] };
  }
  if (!predictsItself(method)) {
    return {
      method,
      front,
      back: [create(KNeighborsClassifier, [...Object.entries(NEAREST_NEIGHBOR), ...classifierSettings])],
    };
  }
  if (own.length > 0)
    throw usageError(
      `--set ${CLASSIFIER_PREFIX}${classifierSettings[0][0]} needs --classifier, as ${method.name} predicts for itself.`,
    );
  return { method, front, back: [] };
}
