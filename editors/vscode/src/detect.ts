// Tells a grammar from the many other files that end in .cfg, .gram, .pcfg or .bnf.
import { isForeign } from "./foreign.ts";

const RULE = /^[\p{L}\p{M}\p{N}_/$][\p{L}\p{M}\p{N}_/^<>$-]*['′’]*\s*(->|-->|→|⟶)/u;
const START = /^%\s*start(\s|$)/;

/** Whether the first line that is not blank or a comment is a rule or %start. */
export function isGrammar(lines: Iterable<string>): boolean {
  for (const text of lines) {
    const line = text.trim();
    if (line !== "" && !line.startsWith("#")) {
      return RULE.test(line) || START.test(line);
    }
  }
  return false;
}

function isJsgf(lines: Iterable<string>): boolean {
  for (const line of lines) {
    if (line.trim() !== "") {
      return line.trim().startsWith("#JSGF");
    }
  }
  return false;
}

/** Whether other kinds of file have this ending too. */
export function hasSharedEnding(path: string): boolean {
  return /\.(cfg|gram|pcfg|bnf)$/i.test(path);
}

/** The language of a file with a shared ending, if it holds a grammar that Paratax reads. `lines` is read twice. */
export function languageOf(path: string, lines: Iterable<string>): string | undefined {
  switch (path.slice(path.lastIndexOf(".")).toLowerCase()) {
    case ".gram":
      return isJsgf(lines) ? "jsgf" : undefined;
    case ".cfg":
      return isGrammar(lines) && !isForeign(lines) ? "nltk" : undefined;
    case ".pcfg":
      return isForeign(lines) ? undefined : "nltk";
    case ".bnf":
      return isForeign(lines) ? undefined : "bnf";
    default:
      return undefined;
  }
}
