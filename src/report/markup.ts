// Markup is made only by the `html` tag, which escapes whatever else is put into it. So a label is always text.

class Markup {
  constructor(readonly text: string) {}
}

export type { Markup };

/** `false` and `undefined` leave nothing, and the items of a list follow one another. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

export function toText(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(toText).join("");
  if (content === false || content === undefined) return "";
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(parts.map((part, i) => part.replace(/\n\s*/g, " ") + toText(values[i])).join(""));
}

/** For this package's own constants, never for data. */
export const trusted = (text: string): Markup => new Markup(text);
