// The fields of the server's answers that the extension uses.

export interface Place {
  uri: string;
  range: Record<"start" | "end", { line: number; character: number }>;
}

/** A category over the words from `from` up to `to`, counted from 0. */
export interface Span {
  label: string;
  from: number;
  to: number;
}

/** A feature structure. One with a `tag` stands in several places, and only the first has its rows. */
export interface Matrix {
  name?: string;
  tag?: number;
  rows: { feature: string; value: string | Matrix }[];
}

/** A phrase of a drawn tree. */
export interface Phrase extends Span, Partial<Place> {
  production?: string;
  features?: Matrix;
}

/** A phrase that `count` of the readings have, and the others lack. */
export interface Choice extends Span {
  count: string;
}

/** One of the fewest phrases that cover a sentence with no reading. A word with no category has no label. */
export interface Piece extends Omit<Span, "label"> {
  label: string | null;
}

export type TraceRow = Record<string, unknown>;

/** A model fills in only what it builds. */
export interface Reading {
  tree?: string;
  featured?: string;
  affixed?: string;
  readjusted?: string;
  coordinate?: string;
  phrasing?: string;
  tape?: string;
  meaning?: string;
  difference?: string;
  probability?: number;
  center?: number;
  zigzag?: number;
  depth?: number;
  coordination?: number;
  svg?: string;
  latex?: string;
  nodes?: Phrase[];
  trace?: TraceRow[];
}

/** The rule at which features stop a sentence. */
export interface Clash extends Partial<Place> {
  line: number;
}

export interface Failure {
  /** Counts words from 1. */
  position: number;
  expected: string[];
  unknown: string[];
  message: string;
  pieces?: Piece[];
  clash?: Clash;
}

export interface Parsed {
  words: string[];
  /** A decimal number of any size, or "infinite". */
  count: string;
  engine: string;
  guided?: boolean;
  model?: string;
  note?: string;
  readings: Reading[];
  choices?: Choice[];
  failure: Failure | null;
}

export interface Refused {
  error: string;
}

export interface Checked {
  ambiguity: "ambiguous" | "unambiguous" | "unknown";
  ambiguity_note: string;
}

export interface Status {
  uri: string;
  class: string;
  /** False if some text was not read, or the start leads to a category with no rule. */
  complete?: boolean;
  /** Null while the search runs. */
  ambiguity: Checked["ambiguity"] | null;
  ambiguity_note: string | null;
}

export interface Sample extends Place {
  sentence: string;
}

export interface Tested {
  samples: (Sample & { fault: string | null })[];
  used?: Place[];
  unused?: Place[];
}

export interface Generated {
  sentences: string[];
  note?: string;
  error?: string;
}

export interface Exported {
  text: string;
  note: string;
  symbols?: string;
}
