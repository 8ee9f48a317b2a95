// Classes in the names of files, as in cat.12.jpg, great_pyrenees_3.png and subject01.happy.

const SEPARATOR = /[\s_.-]/;
/** What cameras and programs begin names with, what counts samples, and dates. */
const NO_CLASS = new RegExp(
  "^((img|image|im|pic|picture|photo|dsc[a-z]?|dcim|pxl|screenshot|scan|frame|file|untitled|sample|spec|spectrum|run|" +
    "batch|plate|rep|train|test|val)e?\\d*|\\d{6,}|(19|20)\\d\\d|)$",
  "i",
);
/** The share of the files that may be alone in their class. */
const SHARE_ALONE = 0.1;

const firstWord = (name: string) => name.split(SEPARATOR)[0];

/** Where every name is words and then a number: those words, less any that all names end in. */
function wordsBeforeNumber(names: readonly string[]): string[] | undefined {
  let words = names.map((name) => /^(\D*[^\d\s_.(#-])[\s_.(#-]*\d+\)?$/.exec(name)?.[1] ?? "");
  if (words.includes("")) return undefined;
  for (;;) {
    const ending = /[\s_.-]+[^\s_.-]+$/.exec(words[0])?.[0];
    if (!ending || !words.every((word) => word.endsWith(ending))) return words;
    words = words.map((word) => word.slice(0, -ending.length));
  }
}

function looksLikeClasses(labels: readonly string[], names: readonly string[]): boolean {
  // One picture in two formats is no repetition.
  const members = new Map(labels.map((label) => [label, new Set<string>()]));
  for (const [at, label] of labels.entries()) members.get(label)?.add(names[at]);
  const alone = [...members.values()].filter(({ size }) => size === 1).length;
  const isNamed = labels.every((label) => !NO_CLASS.test(label));
  return isNamed && members.size - alone >= 2 && alone <= SHARE_ALONE * labels.length;
}

export interface NameLabels {
  readonly labels: string[];
  /** The first words alone, if they make other classes that are as likely. */
  readonly rival?: string[];
}

/** Undefined unless the names, which have no extensions, begin with what looks like classes. */
export function labelsInNames(names: readonly string[]): NameLabels | undefined {
  const readings = [wordsBeforeNumber(names) ?? [], names.map(firstWord)];
  const [labels, other] = readings.filter((reading) => looksLikeClasses(reading, names));
  return labels && { labels, rival: other && new Set(other).size < new Set(labels).size ? other : undefined };
}

/** For when the user says that the names hold the labels. */
export const startsOf = (names: readonly string[]) => wordsBeforeNumber(names) ?? names.map(firstWord);

/** Undefined unless every name is one of these classes and then something more. */
export function knownClassesIn(names: readonly string[], classes: readonly string[]): string[] | undefined {
  const longestFirst = [...new Set(classes)].sort((a, b) => b.length - a.length);
  const begins = (name: string, label: string) => {
    const next = name.charAt(label.length);
    return name.startsWith(label) && (SEPARATOR.test(next) || (/\d/.test(next) && /\D$/.test(label)));
  };
  const labels = names.flatMap((name) => longestFirst.find((label) => begins(name, label)) ?? []);
  return labels.length === names.length ? labels : undefined;
}
