/** The lines that are not blank, one at a time, numbered from 1. */
export function* linesOf(text: string): Generator<{ content: string; line: number }> {
  let line = 0;
  for (const [whole] of text.matchAll(/[^\r\n]*(?:\r\n?|\n)?/g)) {
    line++;
    const content = whole.trim();
    if (content !== "") yield { content, line };
  }
}
