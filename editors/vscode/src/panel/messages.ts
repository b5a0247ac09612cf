// What the extension and the panel's page say to each other.
import type { Parsed, Refused } from "../protocol.ts";
import { choiceOptions, type Decision, type Narrowing } from "./decisions.ts";

export interface Parser {
  label: string;
  /** The options of `paratax.parse` that choose it. */
  options: object;
  /** The option that limits its memory, if it has one. */
  limit?: "bound" | "limit";
  /** Whether its readings can be narrowed by choices, which takes the chart. */
  narrows?: true;
}

/** The panel's choice of engines and models. A new model needs only a line here. */
export const PARSERS: Record<string, Parser> = {
  auto: { label: "Transducer, then chart", options: { engine: "auto" }, limit: "bound", narrows: true },
  transducer: { label: "Transducer alone", options: { engine: "transducer" }, limit: "bound" },
  chart: { label: "Chart parser", options: { engine: "chart" }, narrows: true },
  augmented: { label: "Augmented finite parser", options: { model: "augmented" }, limit: "limit" },
  incremental: { label: "Incremental interpreter", options: { model: "incremental" }, limit: "limit" },
};

export type View = "tree" | "affixed" | "readjusted" | "coordinate" | "featured";

export interface Query {
  /** Null until there is one. The empty sentence can be parsed. */
  sentence: string | null;
  /** The category to parse it as, or "" for the grammar's start. */
  start: string;
  parser: string;
  limit: number | null;
  view: View;
  /** Whether the tree has every phrase's features drawn in it. */
  features: boolean;
  trace: boolean;
  readings: number;
  narrowing: Narrowing | null;
}

export const FIRST_QUERY: Query = {
  sentence: null,
  start: "",
  parser: "auto",
  limit: null,
  view: "tree",
  features: false,
  trace: false,
  readings: 10,
  narrowing: null,
};

/** What the page keeps over a reload of the window. */
export interface Saved {
  grammar: string;
  query: Query;
}

export type Action = "save" | "latex" | "brackets" | "keep";

export type FromPage =
  | { type: "ready" }
  | { type: "ask"; query: Query; typed: number }
  | { type: "jump"; reading: number; phrase: number }
  | { type: "jumpToClash" }
  | { type: "act"; reading: number; action: Action };

export type ToPage =
  /** `typed` counts the page's edits to the sentence that the extension had heard of. */
  | { type: "show"; grammar: string; name: string; query: Query; focus: boolean; typed: number }
  | { type: "busy" }
  | { type: "answer"; query: Query; result: Parsed | Refused | null }
  | { type: "done"; text: string };

export function drawnIn(view: View): Exclude<View, "affixed" | "featured"> {
  return view === "affixed" || view === "featured" ? "tree" : view;
}

/** The decisions that hold for the query's sentence and parser. */
export function decisionsOf({ narrowing, sentence, start, parser }: Query): Decision[] {
  const holds = narrowing?.sentence === sentence && narrowing.start === start && PARSERS[parser]?.narrows;
  return holds ? narrowing.decisions : [];
}

/** The fields of `paratax.parse`. A .pidgin file has its own parser, which gives no choices. */
export function parseOptions(query: Query, hasOwnParser = false): object {
  const { sentence, start, parser, limit, view, features, trace, readings } = query;
  const chosen = PARSERS[parser];
  return {
    sentence,
    view: ["svg", "latex"],
    draw: drawnIn(view),
    trace,
    max_readings: readings,
    ...chosen?.options,
    ...(chosen?.narrows && !hasOwnParser && choiceOptions(decisionsOf(query))),
    ...(features && { features }),
    ...(start && { start }),
    ...(chosen?.limit && limit !== null && { [chosen.limit]: limit }),
  };
}
