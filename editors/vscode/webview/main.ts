// The parse panel's page: shows the extension's answers, and tells it what the user wants.
import { type Decision, spanName } from "../src/panel/decisions.ts";
import {
  type Action,
  decisionsOf,
  FIRST_QUERY,
  type FromPage,
  type Query,
  type Saved,
  type ToPage,
} from "../src/panel/messages.ts";
import type { Parsed, Reading, Refused } from "../src/protocol.ts";
import { Choices } from "./choices.ts";
import { byId, element } from "./dom.ts";
import { facts, summary } from "./facts.ts";
import { failureView } from "./failure.ts";
import { Form } from "./form.ts";
import { listenForKeys } from "./keys.ts";
import { Picture } from "./picture.ts";
import { Trace } from "./trace.ts";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void; setState(saved: Saved): void };

const host = acquireVsCodeApi();
const actions = document.querySelectorAll<HTMLButtonElement>("[data-action]");

let grammar = "";
let answer: { query: Query; result: Parsed | Refused | null } | undefined;
/** The reading that the user chose. It outlasts a half-typed edit that leaves fewer. */
let wanted = 0;
let index = 0;
/** What to say with the next answer. */
let notice = "";

const form = new Form((query) => {
  host.setState({ grammar, query });
  host.postMessage({ type: "ask", query, typed: form.typed });
});
const picture = new Picture((phrase) => host.postMessage({ type: "jump", reading: index, phrase }));
const trace = new Trace((read) => picture.dimAfter(read));
const choices = new Choices({ decide, undo, point: (phrase) => picture.underline(phrase) });

function parsed(): Parsed | undefined {
  return answer?.result && "readings" in answer.result ? answer.result : undefined;
}

function step(by: 1 | -1): void {
  const { readings = [], count = "0" } = parsed() ?? {};
  const hasMore = String(readings.length) !== count;
  if (hasMore && index + by >= readings.length) {
    wanted = readings.length;
    form.change({ readings: 2 * readings.length });
    return;
  }
  wanted = hasMore ? Math.max(index + by, 0) : (index + by + readings.length) % readings.length;
  render();
}

function choose(sentence: string): void {
  form.sentence.value = sentence;
  form.sentence.focus();
  form.change({ sentence });
}

function jumpToClash(): void {
  host.postMessage({ type: "jumpToClash" });
}

function narrow(decisions: Decision[], words: string[]): void {
  const { sentence, start } = form.query;
  form.change({ narrowing: { sentence, start, words, decisions }, readings: FIRST_QUERY.readings });
}

function decide(decision: Decision): void {
  const result = parsed();
  const made = decisionsOf(form.query);
  // The choices in view may be those of an earlier sentence, or from before the last key.
  const isCurrent = answer?.query.sentence === form.query.sentence && answer.query.start === form.query.start;
  if (result && isCurrent && !made.map(spanName).includes(spanName(decision))) {
    narrow([...made, decision], result.words);
  }
}

function undo(which: "last" | "all" | Decision): void {
  const made = decisionsOf(form.query);
  const undone = typeof which === "object" ? [which] : made.slice(which === "last" ? -1 : 0);
  const left = made.filter((decision) => !undone.map(spanName).includes(spanName(decision)));
  if (left.length < made.length) {
    narrow(left, form.query.narrowing?.words ?? []);
  }
}

/** After an edit, the grammar may split the sentence into other words, so that the positions mean something else. */
function isOutdated(query: Query, result: Parsed | Refused | null): boolean {
  const words = result && "readings" in result && !result.failure ? result.words : undefined;
  return (
    !!words &&
    decisionsOf(query).length > 0 &&
    JSON.stringify(words) !== JSON.stringify(query.narrowing?.words)
  );
}

function renderReading(reading: Reading, { readings, words }: Parsed, query: Query): void {
  const rivalIndex = index === 0 ? 1 : index - 1;
  const rival = readings[rivalIndex];
  picture.show(reading, rival && { reading: rival, number: rivalIndex + 1 }, query.view, words);
  byId("difference").textContent = reading.difference ?? "";
  byId("featured").hidden = reading.featured === undefined && query.view !== "featured";
  trace.show(reading.trace ?? [], words);
  byId("no-trace").textContent = query.trace && !reading.trace ? "This reading has no steps to show." : "";
  byId("facts").replaceChildren(
    ...facts(reading, query.trace).flatMap(([name, value]) => [
      element("dt", "", name),
      element("dd", "", value),
    ]),
  );
  // A sample is a whole sentence.
  const keep = !query.start && reading.tree;
  const has = { keep, save: reading.svg, latex: reading.latex, brackets: reading.tree };
  for (const button of actions) {
    button.disabled = !has[button.dataset.action as Action];
  }
}

function render(): void {
  const result = parsed();
  const error = answer?.result && "error" in answer.result ? answer.result.error : undefined;
  index = Math.max(Math.min(wanted, (result?.readings.length ?? 0) - 1), 0);
  const reading = result?.readings[index];
  const decisions = answer ? decisionsOf(answer.query) : [];
  choices.show(result, decisions, answer?.query.narrowing?.words ?? []);
  byId("keep-last").hidden = result?.count !== "1";
  byId("guided").hidden = !result?.guided;
  byId("summary").textContent = result
    ? summary(result, index, decisions.length > 0)
    : error
      ? "Not parsed"
      : "";
  byId("note").textContent = result
    ? (result.note ?? "")
    : (error ?? "Its readings appear here as you type, and follow your edits to the grammar.");
  byId("done").textContent = notice;
  notice = "";
  byId("stepper").hidden = !reading || result?.count === "1";
  byId("views").hidden = !reading?.tree;
  byId("reading").hidden = !reading;
  byId("failure").replaceChildren(
    ...(result?.failure ? failureView(result.words, result.failure, choose, jumpToClash) : []),
  );
  if (answer && result && reading) {
    renderReading(reading, result, answer.query);
  }
}

function receive(message: ToPage): void {
  switch (message.type) {
    case "show": {
      // The box can have the keyboard before this message comes, and what was typed meanwhile is newer.
      const hasNewText = message.focus && form.typed > message.typed;
      grammar = message.grammar;
      host.setState({ grammar, query: message.query });
      form.hasOwnParser = message.name.endsWith(".pidgin");
      form.fill(message.query, hasNewText);
      form.typed = hasNewText ? form.typed : message.typed;
      form.sentence.placeholder = `Type a sentence to parse with ${message.name}`;
      if (message.focus) {
        form.sentence.focus();
      }
      if (message.focus && !hasNewText) {
        form.sentence.select();
      }
      break;
    }
    case "busy":
      document.body.ariaBusy = "true";
      break;
    case "answer":
      if (isOutdated(message.query, message.result)) {
        notice = "The sentence now has other words, so your choices were undone.";
        form.change({ narrowing: null });
        break;
      }
      document.body.ariaBusy = String(JSON.stringify(message.query) !== JSON.stringify(form.query));
      // Most edits change nothing here, and drawing again would lose the selection and the keyboard's place.
      if (JSON.stringify(message) !== JSON.stringify(answer)) {
        const subject = (query: Query) => JSON.stringify([query.sentence, decisionsOf(query)]);
        wanted = answer && subject(message.query) === subject(answer.query) ? wanted : 0;
        answer = message;
        render();
      }
      break;
    case "done":
      byId("done").textContent = message.text;
  }
}

byId("previous").onclick = () => step(-1);
byId("next").onclick = () => step(1);
for (const button of actions) {
  button.onclick = () =>
    host.postMessage({ type: "act", reading: index, action: button.dataset.action as Action });
}
listenForKeys(form.sentence);
window.addEventListener("message", (event) => receive(event.data));
// VS Code may hand over the keyboard after the page has loaded.
window.addEventListener(
  "focus",
  () => document.activeElement === document.body && !parsed() && form.sentence.focus(),
);
host.postMessage({ type: "ready" });
