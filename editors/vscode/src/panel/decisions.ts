// The phrases that the author has kept or ruled out.
import type { Span } from "../protocol.ts";

export interface Decision extends Span {
  /** False if the phrase is ruled out. */
  keep: boolean;
}

/** Decisions hold only for the sentence that they were made on, so a slip in the sentence box loses none. */
export interface Narrowing {
  sentence: string | null;
  start: string;
  /** What the positions count in. */
  words: string[];
  decisions: Decision[];
}

export function spanName({ label, from, to }: Span): string {
  return `${label}:${from}-${to}`;
}

/** The fields of `paratax.parse` that ask for choices among the readings left. */
export function choiceOptions(decisions: Decision[]): object {
  const kept = decisions.filter(({ keep }) => keep).map(spanName);
  const ruledOut = decisions.filter(({ keep }) => !keep).map(spanName);
  return {
    choices: true,
    ...(kept.length > 0 && { with: kept }),
    ...(ruledOut.length > 0 && { without: ruledOut }),
  };
}
