// The library's messages name the command line's flags. On this page, each is a control.

/** By flag. */
export const CONTROL_NAMES = {
  labels: "Sample sheet",
  samples: "Samples are in",
  label: "Labels",
  id: "Ids",
  groups: "Groups",
  sheet: "Worksheet",
  classes: "Classes to keep",
  features: "Range of features",
  ignore: "Columns to skip",
  categorical: "Columns of categories",
  missing: "Missing values",
  "not-missing": "Not missing",
  header: "First row",
  delimiter: "Separator",
  decimal: "Decimal mark",
  "skip-lines": "Lines to skip",
  encoding: "Encoding",
  x: "Variable of samples",
  y: "Variable of labels",
  "first-index": "First index",
  folds: "Folds",
  unknown: "Answer unknown",
} as const;

export type Flag = keyof typeof CONTROL_NAMES;

/** Flags that stand for one value of a control. */
const SWITCHES: Readonly<Record<string, readonly [Flag, string]>> = {
  header: ["header", "names"],
  "no-header": ["header", "data"],
  "no-label": ["label", "none"],
};

const FLAG = `--(${[...Object.keys(CONTROL_NAMES), ...Object.keys(SWITCHES)].join("|")})(?![\\w-])`;
const VALUE = String.raw`"[^"]*"|[^\s,;)]*[^\s,;).]`;
/** What follows a flag is its value after one of these verbs, and otherwise only if it cannot be prose. */
const ADVICE = new RegExp(`\\b(pass|give|add|try) ${FLAG}(?: (?!or |--)(${VALUE}))?`, "gi");
const MENTION = new RegExp(
  `(?<=^|[ (])${FLAG}(?: (FILE|(?:none|replicates|rows|columns|\\d+)\\b|"[^"]*"|(?:${VALUE})(?= (?:keeps|reads|makes|passes) )))?`,
  "g",
);
/** A note ends in the flags that override its guess, with or without a value. */
const OVERRIDE = /\((--(?:no-)?header|--[a-z-]+ [^\s)]+)\)/g;
const REFERENCES = /\((--[a-z-]+(?:, --[a-z-]+)*)\)/g;

function settingOf(flag: string, given?: string): [control: string, value: string | undefined] {
  const [control, value] = SWITCHES[flag] ?? [flag as Flag, given];
  return [`“${CONTROL_NAMES[control]}”`, value === "FILE" ? undefined : value];
}

/** "pass --samples rows" becomes "set “Samples are in” to rows". */
export function withoutFlags(message: string): string {
  return message
    .replace(OVERRIDE, "(to change that, pass $1)")
    .replace(REFERENCES, "(see $1)")
    .replace(ADVICE, (_, verb: string, flag: string, given?: string) => {
      const [control, value] = settingOf(flag, given);
      return `${/^[A-Z]/.test(verb) ? "Set" : "set"} ${control}${value ? ` to ${value}` : ""}`;
    })
    .replace(MENTION, (_, flag: string, given?: string) => settingOf(flag, given).filter(Boolean).join(" set to "));
}
