// Where one reading differs from another.
import type { Phrase } from "../src/protocol.ts";

/** For each key, whether the other list lacks it. A key that repeats must repeat there too. */
export function lacking(keys: string[], others: string[]): boolean[] {
  const left = new Map<string, number>();
  for (const key of others) {
    left.set(key, (left.get(key) ?? 0) + 1);
  }
  return keys.map((key) => {
    const count = left.get(key) ?? 0;
    left.set(key, count - 1);
    return count <= 0;
  });
}

export function phraseKeys(phrases: Phrase[] = []): string[] {
  return phrases.map(({ label, from, to, production, features }) =>
    JSON.stringify([label, from, to, production, features]),
  );
}

export interface Token {
  text: string;
  isWord: boolean;
  wordsBefore: number;
}

/** Tells an affixed string's words from its labels. */
export function affixedTokens(affixed: string, words: string[]): Token[] {
  let read = 0;
  return affixed.split(" ").map((text) => {
    const isWord = text === words[read];
    return { text, isWord, wordsBefore: isWord ? read++ : read };
  });
}
