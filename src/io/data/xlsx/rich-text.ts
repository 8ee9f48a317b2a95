/** Undoes Excel's own escapes, such as _x000D_. */
export function unescapeExcel(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Joins the runs of a text as their tags pass, and leaves out its pronunciation guides. */
export class RichText {
  private text = "";
  private isPhonetic = false;

  open(name: string): void {
    if (name === "rPh") this.isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === "rPh") this.isPhonetic = false;
    else if (name === "t" && !this.isPhonetic) this.text += unescapeExcel(text);
  }

  /** The text so far. The next starts empty. */
  take(): string {
    const { text } = this;
    this.text = "";
    return text;
  }
}
