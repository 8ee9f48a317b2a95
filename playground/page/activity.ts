import { messageOf, type OnProgress } from "../protocol.js";
import { button, element } from "./dom.js";
import { Cancelled, type Runner } from "./runner.js";

/** A button that starts some work and, while that runs, cancels it. It is one button, so the keyboard's focus stays. */
export class Activity {
  readonly #label: string;
  readonly #isMain: boolean;
  readonly #button: HTMLButtonElement;
  readonly #bar = element("progress", { "aria-label": "Progress", hidden: "" });
  /** Not announced, since it changes many times in a second. */
  readonly #stage = element("p", { class: "stage" });
  readonly #status = element("p", { role: "status" });
  readonly element: HTMLElement;
  #current: AbortController | undefined;

  constructor(label: string, runner: Runner, onStart: () => void, isMain = true) {
    this.#isMain = isMain;
    this.#label = label;
    const cancel = () => {
      this.#current?.abort(new Cancelled());
      runner.cancel();
    };
    this.#button = button(label, () => (this.#current ? cancel() : onStart()), { class: isMain ? "primary" : "" });
    this.element = element("div", { class: "activity" }, this.#button, this.#bar, this.#stage, this.#status);
  }

  /** The signal is for what the work waits on outside the runner. */
  async run(work: (tell: OnProgress, signal: AbortSignal) => Promise<void>): Promise<void> {
    const start = performance.now();
    const turn = new AbortController();
    this.#enter(turn);
    this.say("");
    let ending: [text: string, failed?: boolean];
    try {
      await work((text, fraction) => this.#show(text, fraction), turn.signal);
      ending = [`Done in ${((performance.now() - start) / 1000).toFixed(1)} s.`];
    } catch (error) {
      ending = error instanceof Cancelled ? ["Cancelled."] : [messageOf(error), true];
    }
    // Work that has taken this one's place owns the display.
    if (this.#current !== turn) return;
    this.#enter(undefined);
    this.say(...ending);
  }

  say(text: string, failed = false): void {
    this.#status.textContent = text;
    this.#status.classList.toggle("error", failed);
  }

  #enter(turn: AbortController | undefined): void {
    this.#current = turn;
    this.#button.textContent = turn ? "Cancel" : this.#label;
    this.#button.classList.toggle("primary", this.#isMain && !turn);
    this.#bar.hidden = !turn;
    this.#show(turn ? "Starting" : "");
  }

  #show(text: string, fraction?: number): void {
    this.#stage.textContent = text;
    if (fraction === undefined) this.#bar.removeAttribute("value");
    else this.#bar.value = fraction;
  }
}
