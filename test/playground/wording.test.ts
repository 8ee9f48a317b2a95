import { expect, test } from "vitest";
import { withoutFlags } from "../../playground/control-names.js";
import { FAMILIES } from "../../playground/page/families.js";

test.each([
  ["The labels were taken from column 5 (--label).", "The labels were taken from column 5 (see “Labels”)."],
  ["Kept together (--groups none).", "Kept together (to change that, set “Groups” to none)."],
  [
    "Name a list with --labels FILE, or a row with --label.",
    "Name a list with “Sample sheet”, or a row with “Labels”.",
  ],
  ["If they are the rows, pass --samples rows.", "If they are the rows, set “Samples are in” to rows."],
  ['For decimals pass --decimal ","; for', 'For decimals set “Decimal mark” to ","; for'],
  ["Try --folds 3.", "Set “Folds” to 3."],
  [
    "Pass --header or --no-header, or --skip-lines 2 if",
    "Set “First row” to names or “First row” set to data, or “Lines to skip” set to 2 if",
  ],
  ["Left out (--categorical sex keeps it).", "Left out (“Columns of categories” set to sex keeps it)."],
  ["--sheet does not apply to a CSV file.", "“Worksheet” does not apply to a CSV file."],
  [
    'The class "--label" of a--id.csv is above --memory-limit.',
    'The class "--label" of a--id.csv is above --memory-limit.',
  ],
])("the page words %j for its controls", (message, expected) => {
  expect(withoutFlags(message)).toBe(expected);
});

test.each(Object.entries(FAMILIES))("the page's family %s is the library's", async (folder, { names }) => {
  const family = await import(`../../src/methods/${folder}/index.ts`);
  // It lies in auto, since it uses other families, but a user looks for it among the selectors.
  const guests = folder === "selection" ? ["SelectFeatures"] : [];
  expect([...Object.keys(family), ...guests]).toEqual(expect.arrayContaining(names.split(" ")));
});
