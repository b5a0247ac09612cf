// A reading's tree, affixed string or full labels, with its differences marked.
import { spanName } from "../src/panel/decisions.ts";
import type { View } from "../src/panel/messages.ts";
import type { Phrase, Reading, Span } from "../src/protocol.ts";
import { affixedTokens, lacking, phraseKeys } from "./compare.ts";
import { byId, element, spaced } from "./dom.ts";
import { matrixView } from "./matrix.ts";

/** Unless asked, a wide tree shrinks no further than can be read, and then scrolls. */
const LEGIBLE_SCALE = 0.7;
const ZOOM_STEP = 1.25;

export interface Rival {
  reading: Reading;
  number: number;
}

export class Picture {
  private readonly box = byId("picture");
  private readonly caption = byId("caption");
  private readonly features = byId("features");
  /** The phrase whose features are shown. It stays when the pointer or the keyboard leaves the tree. */
  private selected: Phrase | undefined;
  private phrases: Phrase[] = [];
  private svg: SVGSVGElement | undefined;
  private legend = "";
  private zoom: number | "auto" | "fit" = "auto";
  private scale = 1;

  constructor(jump: (phrase: number) => void) {
    const { box } = this;
    box.addEventListener("click", (event) => this.withPhrase(event, jump));
    for (const type of ["mouseover", "focusin"]) {
      box.addEventListener(type, (event) => this.withPhrase(event, (index) => this.describe(index)));
    }
    for (const type of ["mouseout", "focusout"]) {
      box.addEventListener(type, () => this.describe(undefined));
    }
    box.addEventListener("keydown", (event) =>
      this.withPhrase(event, (index) => {
        if (event.key === "Enter") {
          jump(index);
        } else if (event.key.startsWith("Arrow")) {
          event.preventDefault();
          this.focus(this.neighbour(index, event.key));
        }
      }),
    );
    byId("smaller").onclick = () => this.setZoom(Math.max(this.scale / ZOOM_STEP, 0.05));
    byId("larger").onclick = () => this.setZoom(Math.min(this.scale * ZOOM_STEP, 4));
    byId("fit").onclick = () => this.setZoom(this.zoom === "fit" ? "auto" : "fit");
    window.addEventListener("resize", () => this.setZoom(this.zoom));
  }

  show(reading: Reading, rival: Rival | undefined, view: View, words: string[]): void {
    const hadFocus = this.box.contains(document.activeElement);
    const { scrollLeft } = this.box;
    this.svg = undefined;
    this.phrases = [];
    this.box.replaceChildren();
    if (view === "affixed" && reading.affixed !== undefined) {
      this.showAffixed(reading.affixed, rival?.reading.affixed, words);
    } else if (view === "featured" && reading.featured !== undefined) {
      this.box.append(element("p", "featured", reading.featured));
    } else if (reading.svg) {
      this.showTree(reading.svg, reading.nodes ?? [], rival?.reading.nodes);
    }
    this.legend = this.svg ? "Click a phrase to go to its production." : "";
    if (rival && this.box.querySelector("svg, .affixed")) {
      this.legend = this.box.querySelector(".differs")
        ? `Boxes mark where it differs from reading ${rival.number}.`
        : `In this view it has nothing that reading ${rival.number} lacks.`;
    }
    byId("zoom").hidden = !this.svg;
    const hasFeatures = this.phrases.some((phrase) => phrase.features);
    byId("draw-features").hidden = !hasFeatures;
    this.features.hidden = !hasFeatures;
    const selected = this.selected && spanName(this.selected);
    const kept = hasFeatures ? this.phrases.findIndex((phrase) => spanName(phrase) === selected) : -1;
    this.select(this.phrases[kept] ?? this.phrases.find((phrase) => phrase.features));
    this.describe(undefined);
    this.setZoom(this.zoom);
    this.box.scrollLeft = scrollLeft;
    this.revealDifferences();
    if (hadFocus) {
      this.focus(Math.max(kept, 0));
    }
  }

  /** Dims what lies beyond the first words, or nothing. */
  dimAfter(words: number | undefined): void {
    const read = words ?? Number.POSITIVE_INFINITY;
    for (const drawn of this.box.querySelectorAll<SVGElement>("[data-word], [data-node]")) {
      const { word, node } = drawn.dataset;
      const from = word === undefined ? (this.phrases[Number(node)]?.from ?? 0) : Number(word);
      drawn.classList.toggle("unread", from >= read);
    }
  }

  underline(phrase: Span | undefined): void {
    for (const word of this.box.querySelectorAll<SVGElement>("[data-word]")) {
      const position = Number(word.dataset.word);
      word.classList.toggle("inside", !!phrase && phrase.from <= position && position < phrase.to);
    }
  }

  /** Scrolls a wide tree sideways, if no mark is in view. */
  private revealDifferences(): void {
    const { left, right } = this.box.getBoundingClientRect();
    const marks = [...this.box.querySelectorAll(".differs")].map((mark) => mark.getBoundingClientRect());
    if (marks[0] && !marks.some((mark) => left <= mark.left && mark.right <= right)) {
      this.box.scrollLeft += marks[0].left - (left + right) / 2;
    }
  }

  private showAffixed(affixed: string, rival: string | undefined, words: string[]): void {
    const keys = (text: string) => affixedTokens(text, words).map((token) => JSON.stringify(token));
    const differs = lacking(keys(affixed), keys(rival ?? affixed));
    const tokens = affixedTokens(affixed, words).map(({ text, isWord, wordsBefore }, index) => {
      const token = element("bdi", isWord ? "word" : "phrase", text);
      token.classList.toggle("differs", differs[index]);
      if (isWord) {
        token.dataset.word = String(wordsBefore);
      }
      return token;
    });
    this.box.append(element("p", "affixed", spaced(tokens)));
  }

  private showTree(text: string, phrases: Phrase[], rival: Phrase[] | undefined): void {
    const drawn = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    if (!(drawn instanceof SVGSVGElement)) {
      this.box.append("The tree could not be drawn.");
      return;
    }
    this.svg = drawn;
    this.phrases = phrases;
    drawn.setAttribute("role", "group");
    const differs = lacking(phraseKeys(phrases), phraseKeys(rival ?? phrases));
    for (const label of drawn.querySelectorAll<SVGElement>("[data-node]")) {
      const index = Number(label.dataset.node);
      label.classList.toggle("differs", differs[index] ?? false);
      label.tabIndex = index === 0 ? 0 : -1;
      const { uri, production, label: name = "" } = phrases[index] ?? {};
      label.setAttribute("role", uri ? "link" : "img");
      label.setAttribute("aria-label", `${production ?? name}${differs[index] ? ", differs" : ""}`);
    }
    this.box.append(drawn);
  }

  private setZoom(zoom: Picture["zoom"]): void {
    this.zoom = zoom;
    byId("fit").setAttribute("aria-pressed", String(zoom === "fit"));
    if (this.svg) {
      const { width } = this.svg.viewBox.baseVal;
      const fitting = Math.min(this.box.clientWidth / width, 1);
      this.scale = typeof zoom === "number" ? zoom : Math.max(fitting, zoom === "auto" ? LEGIBLE_SCALE : 0);
      this.svg.style.width = `${Math.floor(width * this.scale)}px`;
    }
  }

  private withPhrase(event: Event, use: (index: number) => void): void {
    const label = (event.target as Element).closest<SVGElement>("[data-node]");
    if (label) {
      use(Number(label.dataset.node));
    }
  }

  /** Names a phrase's production, underlines its words, and shows its features. */
  private describe(index: number | undefined): void {
    const phrase = index === undefined ? undefined : this.phrases[index];
    this.caption.textContent = phrase?.production ?? phrase?.label ?? this.legend;
    this.underline(phrase);
    if (phrase) {
      this.select(phrase);
    }
  }

  private select(phrase: Phrase | undefined): void {
    this.selected = phrase;
    this.features.replaceChildren(...(phrase ? matrixView(phrase) : []));
  }

  /** Up is the mother, down the next in preorder, and left and right the nearest phrase beside this one. */
  private neighbour(index: number, key: string): number {
    const { phrases } = this;
    const { from = 0, to = 0 } = phrases[index] ?? {};
    switch (key) {
      case "ArrowUp":
        return phrases.findLastIndex((other, at) => at < index && other.from <= from && to <= other.to);
      case "ArrowRight":
        return phrases.findIndex((other, at) => at > index && other.from >= to);
      case "ArrowLeft": {
        const end = phrases.reduce((most, other) => (other.to <= from ? Math.max(most, other.to) : most), -1);
        return phrases.findIndex((other, at) => at < index && other.to === end);
      }
      default:
        return index + 1;
    }
  }

  private focus(index: number): void {
    this.box.querySelector<SVGElement>(`[data-node="${index}"]`)?.focus();
  }
}
