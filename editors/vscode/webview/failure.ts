// Where parsing stopped, what could have stood there, and the phrases that the words do make.
import type { Failure, Piece } from "../src/protocol.ts";
import { element, spaced } from "./dom.ts";

const MAX_EXPECTED = 200;

/** The words, with a bracket and a label under those of each piece. */
function bracketed(words: HTMLElement[], pieces: Piece[]): HTMLElement[] {
  const drawn = pieces.map(({ label, from, to }) =>
    element("span", "piece", [
      element("span", "covered", spaced(words.slice(from, to))),
      element("span", label === null ? "label none" : "label", label ?? "?"),
    ]),
  );
  return [...drawn, ...words.slice(pieces.at(-1)?.to ?? 0)];
}

/** Choosing an expected word gives the sentence with it in place. */
export function failureView(
  words: string[],
  failure: Failure,
  choose: (sentence: string) => void,
  jumpToClash: () => void,
): HTMLElement[] {
  const stop = failure.position - 1;
  const unknown = new Set(failure.unknown);
  const marked = words.map((word, index) =>
    index === stop ? element("mark", "", word) : element("span", unknown.has(word) ? "unknown" : "", word),
  );
  if (stop >= words.length) {
    marked.push(element("mark", "", "…"));
  }
  const { pieces = [] } = failure;
  const sentence = element("p", "words", spaced(bracketed(marked, pieces)));
  sentence.dir = "auto";
  const legend = element(
    "p",
    "quiet",
    pieces.length > 0 ? "Brackets mark the fewest phrases that cover the words." : [],
  );
  const shown: HTMLElement[] = [sentence, legend, element("p", "message", failure.message)];
  if (failure.clash?.uri) {
    const link = element("button", "", `Go to the rule, on line ${failure.clash.line}`);
    link.id = "clash";
    link.onclick = jumpToClash;
    shown.push(link);
  }
  if (failure.expected.length === 0) {
    return shown;
  }
  const choices: HTMLElement[] = failure.expected.slice(0, MAX_EXPECTED).map((word) => {
    const button = element("button", "", word);
    button.onclick = () => choose(words.toSpliced(stop, 1, word).join(" "));
    return button;
  });
  if (failure.expected.length > MAX_EXPECTED) {
    choices.push(element("span", "quiet", `and ${failure.expected.length - MAX_EXPECTED} more`));
  }
  return [
    ...shown,
    element("p", "quiet", "Choose a word to put there:"),
    element("div", "row expected", choices),
  ];
}
