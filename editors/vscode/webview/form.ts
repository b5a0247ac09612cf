// The controls that make up a query.
import { FIRST_QUERY, PARSERS, type Query, type View } from "../src/panel/messages.ts";
import { byId } from "./dom.ts";

const TYPING_PAUSE_MS = 200;

export class Form {
  readonly sentence = byId<HTMLInputElement>("sentence");
  query = FIRST_QUERY;
  /** A .pidgin file always runs the deterministic parser. */
  hasOwnParser = false;
  /** How often the user has edited the sentence. */
  typed = 0;
  private readonly parser = byId<HTMLSelectElement>("parser");
  private readonly limit = byId<HTMLInputElement>("limit");
  private readonly start = byId<HTMLInputElement>("start");
  private readonly trace = byId<HTMLDetailsElement>("trace");
  private readonly views = document.querySelectorAll<HTMLElement>("[data-view]");
  private readonly onChange: (query: Query) => void;
  private typing: number | undefined;

  constructor(onChange: (query: Query) => void) {
    this.onChange = onChange;
    const { sentence, parser, limit, start, trace } = this;
    parser.append(...Object.entries(PARSERS).map(([name, { label }]) => new Option(label, name)));
    parser.onchange = () => {
      limit.value = "";
      this.change({ parser: parser.value, limit: null });
    };
    limit.oninput = () =>
      limit.validity.valid && this.change({ limit: limit.value ? limit.valueAsNumber : null });
    start.oninput = () => this.change({ start: start.value.trim() }, TYPING_PAUSE_MS);
    sentence.oninput = () => {
      this.typed++;
      this.takeSentence();
    };
    sentence.onkeydown = (event) => {
      if (event.key === "Enter" && !event.isComposing) {
        this.change({ sentence: sentence.value.trim() });
      }
    };
    trace.ontoggle = () => trace.open !== this.query.trace && this.change({ trace: trace.open });
    byId("draw-features").onclick = () => this.change({ features: !this.query.features });
    for (const button of this.views) {
      button.onclick = () => this.change({ view: button.dataset.view as View });
    }
  }

  fill(query: Query, keepsSentence: boolean): void {
    clearTimeout(this.typing);
    this.query = query;
    if (keepsSentence) {
      this.takeSentence();
    } else {
      this.sentence.value = query.sentence ?? "";
    }
    this.parser.value = query.parser;
    this.limit.value = String(query.limit ?? "");
    this.start.value = query.start;
    this.trace.open = query.trace;
    this.label();
  }

  change(changes: Partial<Query>, pauseMs = 0): void {
    this.query = { ...this.query, ...changes };
    this.label();
    document.body.ariaBusy = "true";
    clearTimeout(this.typing);
    this.typing = setTimeout(() => this.onChange(this.query), pauseMs);
  }

  private takeSentence(): void {
    const sentence = this.sentence.value.trim() || null;
    this.change({ sentence, readings: FIRST_QUERY.readings }, TYPING_PAUSE_MS);
  }

  private label(): void {
    this.parser.hidden = this.hasOwnParser && this.query.parser === FIRST_QUERY.parser;
    const kind = this.parser.hidden ? undefined : PARSERS[this.query.parser]?.limit;
    const isBound = kind === "bound";
    byId("limit-field").hidden = !kind;
    byId("limit-field").title = isBound
      ? "The largest zigzag degree that the transducer takes"
      : "The model's memory";
    byId("limit-name").textContent = isBound ? "Bound" : "Limit";
    this.limit.placeholder = isBound ? "default" : "none";
    byId("draw-features").ariaPressed = String(this.query.features);
    for (const button of this.views) {
      button.ariaPressed = String(button.dataset.view === this.query.view);
    }
  }
}
