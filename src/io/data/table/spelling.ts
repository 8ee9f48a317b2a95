/** A column as it is written: its distinct cells, and which of them each row has. */
export class Spelling {
  readonly texts: string[] = [];
  readonly codes: number[] = [];
  private readonly known = new Map<string, number>();

  static of(cells: Iterable<string>): Spelling {
    const spelling = new Spelling();
    for (const cell of cells) spelling.add(cell);
    return spelling;
  }

  at(row: number): string {
    return this.texts[this.codes[row]];
  }

  add(text: string): void {
    let code = this.known.get(text);
    if (code === undefined) {
      const kept = detach(text);
      code = this.texts.push(kept) - 1;
      this.known.set(kept, code);
    }
    this.codes.push(code);
  }
}

/** A copy, since a slice of a string keeps the whole of it alive. V8 copies a short one by itself. */
export const detach = (text: string) => (text.length < 13 ? text : ` ${text}`.slice(1));
