// A result in words.
import type { Parsed, Reading, Span } from "../src/protocol.ts";

const DEGREES = ["center", "zigzag", "depth", "coordination"] as const;
const MAX_WORDS = 9;

export function grouped(count: bigint): string {
  return count.toLocaleString("en");
}

export function summary({ count, readings, failure }: Parsed, index: number, isNarrowed = false): string {
  const left = isNarrowed && !failure ? " left" : "";
  if (count === "0") {
    return `No reading${left}`;
  }
  if (count === "1") {
    return `1 reading${left}`;
  }
  const all = count === "infinite" ? "infinitely many" : grouped(BigInt(count));
  return readings.length === 0 ? `Readings${left}: ${all}` : `Reading ${index + 1} of ${all}${left}`;
}

/** A phrase's words, less the middle of a long one, and the word on either side. */
export function excerpt({ from, to }: Span, words: string[]): Record<"before" | "inside" | "after", string> {
  const held = words.slice(from, to);
  const half = Math.floor(MAX_WORDS / 2);
  const shown = held.length > MAX_WORDS ? [...held.slice(0, half), "…", ...held.slice(-half)] : held;
  return { before: words[from - 1] ?? "", inside: shown.join(" ") || "ε", after: words[to] ?? "" };
}

/** Each name with its value, for what the reading has. */
export function facts(reading: Reading, withTape: boolean): [string, string][] {
  const degrees = DEGREES.filter((name) => reading[name] != null).map((name) => `${name} ${reading[name]}`);
  const { probability } = reading;
  const all: [string, string | undefined][] = [
    ["Meaning", reading.meaning],
    ["Probability", probability == null ? undefined : String(Number(probability.toPrecision(3)))],
    ["Phrasing", reading.phrasing],
    ["Degrees", degrees.join(" · ")],
    ["Tape", withTape ? reading.tape : undefined],
  ];
  return all.filter((fact): fact is [string, string] => !!fact[1]);
}
