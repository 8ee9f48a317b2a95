type Mark = "," | "{" | "}";

const SPACE = 32;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/** Reads the values and punctuation of one line of an ARFF file, up to any comment. */
export class Tokens {
  private at = 0;

  constructor(
    private readonly text: string,
    readonly error: (problem: string) => Error,
  ) {}

  get done(): boolean {
    while (this.text.charCodeAt(this.at) <= SPACE) this.at++;
    return this.at === this.text.length || this.text[this.at] === "%";
  }

  sees(mark: Mark): boolean {
    return !this.done && this.text[this.at] === mark;
  }

  /** Passes over `mark` if it comes next. */
  take(mark: Mark): boolean {
    if (!this.sees(mark)) return false;
    this.at++;
    return true;
  }

  /** The next word or quoted string. It is empty where punctuation or the end comes first. */
  value(): string {
    if (this.done) return "";
    const quote = this.text[this.at];
    return quote === "'" || quote === '"' ? this.quoted(quote) : this.word();
  }

  private quoted(quote: string): string {
    const start = ++this.at;
    while (this.at < this.text.length && this.text[this.at] !== quote) this.at += this.text[this.at] === "\\" ? 2 : 1;
    if (this.at >= this.text.length) throw this.error("a quote is not closed.");
    return this.text.slice(start, this.at++).replace(/\\(.)/g, (_, escaped: string) => ESCAPES[escaped] ?? escaped);
  }

  private word(): string {
    const start = this.at;
    while (this.text.charCodeAt(this.at) > SPACE && !",{}%".includes(this.text[this.at])) this.at++;
    return this.text.slice(start, this.at);
  }
}
