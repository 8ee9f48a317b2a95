// Which parts of a folder are read, and with what labels.
import { basename } from "node:path";
import { count, SubspaceError } from "../../core/errors.js";
import { listSome } from "../data/data-file.js";
import type { ReadOptions } from "../data/dataset.js";
import { type SampleKind, withoutExtension } from "./listing.js";
import { knownClassesIn, labelsInNames, startsOf } from "./name-labels.js";
import type { Part } from "./scanner.js";

/** The value of the option `label` that asks for the start of each file's name. */
export const BY_NAME = "name";

export interface Choice {
  readonly main: Part;
  readonly test?: Part;
  readonly notes: string[];
  readonly warnings: string[];
  readonly whyNoLabels?: string;
}

const labelsOf = ({ files }: Part) => files.flatMap(({ label }) => label ?? []);
const isLabelled = ({ files }: Part) => files[0].label !== undefined;
const classesIn = (labels: readonly string[]) => listSome([...new Set(labels)]);
const namesIn = ({ files }: Part, kind: SampleKind) => files.map(({ path }) => basename(withoutExtension(path, kind)));

const withLabels = (part: Part, labels: readonly string[] | undefined): Part => ({
  ...part,
  files: part.files.map((file, at) => ({ ...file, label: labels?.[at] })),
});

function labelTraining(part: Part, kind: SampleKind, { label, expect }: ReadOptions, isSplit: boolean): Choice {
  const names = namesIn(part, kind);
  const plain = { main: part, notes: [], warnings: [] };
  if (label === BY_NAME) return { ...plain, main: withLabels(part, labelsInNames(names)?.labels ?? startsOf(names)) };
  if (isLabelled(part) || label === false) return plain;
  const found = labelsInNames(names);
  if (found === undefined) {
    const whyNoLabels =
      `${part.folder} has no class folders, and the names of its files do not begin with classes, so there are no ` +
      "labels. Give a list or a sample sheet with --labels, or put the files in a folder for each class.";
    return { ...plain, whyNoLabels };
  }
  const classes = classesIn(found.labels);
  // Nothing shows that these are the model's classes, and a comparison with others would give a false accuracy.
  if (expect && !isSplit) {
    return {
      ...plain,
      notes: [`The files' names begin with ${classes}. If those are labels, add --label ${BY_NAME}.`],
    };
  }
  const ambiguityWarning = (rival: string[]) =>
    `The classes in the files' names could be ${classesIn(rival)}, but were taken to be ${classes} (--labels).`;
  return {
    main: withLabels(part, found.labels),
    notes: [`The labels were taken from the start of each file's name: ${classes} (--labels).`],
    warnings: found.rival ? [ambiguityWarning(found.rival)] : [],
  };
}

/** A part that is held out has labels only in the terms of the training part. */
function labelHeldOut(part: Part, training: Part, areNamed: boolean, kind: SampleKind, options: ReadOptions): Part {
  const [known, own] = [labelsOf(training), new Set(labelsOf(part))];
  // Some loaders need a subfolder, so unlabelled files are put in one such as test/unknown.
  const isPlaceholder = own.size === 1 && !known.some((label) => own.has(label));
  if (isLabelled(part) && !isPlaceholder && options.label !== BY_NAME) return part;
  // A number at the start of a name is more likely a count than the name of a class folder.
  const classes = areNamed ? known : known.filter((label) => /\D/.test(label));
  return withLabels(part, knownClassesIn(namesIn(part, kind), classes));
}

/** `parts` are the training part, and then any that are held out, in the order in which they are preferred. */
export function chooseParts([first, ...rest]: readonly Part[], kind: SampleKind, options: ReadOptions): Choice {
  const { label, labelsOptional, expect } = options;
  const choice = labelTraining(first, kind, options, rest.length > 0);
  const { main, whyNoLabels } = choice;
  if (whyNoLabels && !labelsOptional && !expect) throw new SubspaceError("INVALID_DATA_FILE", whyNoLabels);

  const areNamed = label === BY_NAME || !isLabelled(first);
  const heldOut = rest.map((part) => labelHeldOut(part, main, areNamed, kind, options));
  const needsLabels = label !== false && isLabelled(main) && !expect;
  const test = heldOut.find((part) => !needsLabels || isLabelled(part));
  const passedOver = heldOut
    .filter((part) => part !== test)
    .map((part) => {
      const reason = needsLabels && !isLabelled(part) ? "it has no labels" : `${test?.folder} is the test part`;
      return `Passed over ${part.folder}, since ${reason}. To read it, name that folder.`;
    });
  const notes = [...choice.notes, ...passedOver];
  if (test === undefined) return { ...choice, notes };
  // A fitted model is meant for the samples that it has not seen.
  if (expect) {
    const read = `The test part (${test.folder}) was read, and not the training part (${main.folder}).`;
    return { ...choice, main: test, notes: [read, ...(isLabelled(test) ? notes : passedOver)] };
  }
  const split =
    `The folder has a split: ${count(main.files.length, "training sample")} (${main.folder}), ` +
    `and ${count(test.files.length, "test sample")} (${test.folder}).`;
  return { ...choice, test, notes: [split, ...notes] };
}
