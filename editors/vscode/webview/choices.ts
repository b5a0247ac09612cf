// The phrases that tell the readings apart, and the decisions made on them.
import { type Decision, spanName } from "../src/panel/decisions.ts";
import type { Choice, Parsed, Span } from "../src/protocol.ts";
import { byId, element } from "./dom.ts";
import { excerpt, grouped } from "./facts.ts";

export interface ChoiceActions {
  decide(decision: Decision): void;
  /** Takes back one decision, or all of them. */
  undo(which: "last" | "all" | Decision): void;
  /** Shows which words a phrase has. */
  point(phrase: Span | undefined): void;
}

/** The phrase in brackets, between the words on either side of it. */
function inContext(phrase: Span, words: string[]): HTMLElement {
  const { before, inside, after } = excerpt(phrase, words);
  const shown = element("span", "excerpt", [
    element("span", "quiet", before),
    element("bdi", "bracket", ` [${phrase.label} `),
    element("bdi", "held", inside),
    element("span", "bracket", "] "),
    element("span", "quiet", after),
  ]);
  shown.title = `${spanName(phrase)} ${words.slice(phrase.from, phrase.to).join(" ")}`;
  return shown;
}

export class Choices {
  private readonly section = byId("choosing");
  private readonly list = byId("choices");
  private readonly actions: ChoiceActions;

  constructor(actions: ChoiceActions) {
    this.actions = actions;
    byId("undo").onclick = () => actions.undo("last");
    byId("undo-all").onclick = () => actions.undo("all");
    this.list.onmouseleave = () => actions.point(undefined);
    this.list.addEventListener("focusout", () => actions.point(undefined));
    this.list.onkeydown = (event) => {
      const row = (event.target as Element).closest("li");
      const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
      if (next instanceof HTMLElement) {
        event.preventDefault();
        next.focus();
      }
    };
  }

  show(result: Parsed | undefined, decisions: Decision[], decidedWords: string[]): void {
    const hadFocus = document.hasFocus() && this.section.contains(document.activeElement);
    const rows = result?.choices?.map((choice) => this.row(choice, result)) ?? [];
    this.section.hidden = rows.length + decisions.length === 0;
    byId("offered").hidden = rows.length === 0;
    byId("decided").hidden = decisions.length === 0;
    this.list.replaceChildren(...rows);
    this.list.scrollTop = 0;
    rows[0]?.setAttribute("aria-current", "true");
    const chips = byId("decisions");
    chips.replaceChildren(...decisions.map((decision) => this.chip(decision, decidedWords)));
    chips.scrollTop = chips.scrollHeight;
    if (hadFocus) {
      (rows[0] ?? byId("undo")).focus({ preventScroll: true });
    }
  }

  private row(choice: Choice, { count, words }: Parsed): HTMLElement {
    const { label, from, to } = choice;
    const button = (keep: boolean, left: bigint) => {
      const made = element("button", keep ? "keep" : "rule-out", [
        keep ? "Keep " : "Rule out ",
        element("span", "quiet", `${grouped(left)} left`),
      ]);
      made.title = `Leave the readings that ${keep ? "have this phrase (Y)" : "lack this phrase (X)"}`;
      made.onclick = () => this.actions.decide({ label, from, to, keep });
      return made;
    };
    const row = element("li", "", [
      inContext(choice, words),
      button(true, BigInt(choice.count)),
      button(false, BigInt(count) - BigInt(choice.count)),
    ]);
    row.tabIndex = -1;
    row.onmouseenter = () => this.actions.point(choice);
    row.addEventListener("focusin", () => {
      this.list.querySelector("[aria-current]")?.removeAttribute("aria-current");
      row.setAttribute("aria-current", "true");
      this.actions.point(choice);
    });
    return row;
  }

  private chip(decision: Decision, words: string[]): HTMLElement {
    const undo = element("button", "", "×");
    undo.title = "Undo this choice";
    undo.ariaLabel = `Undo the choice of ${spanName(decision)}`;
    undo.onclick = () => this.actions.undo(decision);
    const verdict = decision.keep
      ? element("span", "kept", "Kept")
      : element("span", "ruled-out", "Ruled out");
    return element("li", "", [verdict, inContext(decision, words), undo]);
  }
}
