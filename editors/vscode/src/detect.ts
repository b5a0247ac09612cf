// Tells a grammar from the many other files that share an ending with it, such as setup.cfg.
import { isForeign } from "./foreign.ts";
import { type Claim, claimsOn } from "./languages.ts";

const RULE = /^[\p{L}\p{M}\p{N}_/$][\p{L}\p{M}\p{N}_/^<>$-]*['′’]*\s*(->|-->|→|⟶)/u;
/** Its left side has features, which may go on in the next line, or a variable for a gap. */
const FEATURE_RULE =
  /^[\p{L}\p{M}\p{N}_/-]+(\[\s*([+-]\p{L}|\p{L}[\p{L}\p{M}\p{N}_]*\s*=|\]).*(->|\\$)|\/\?\w+\s*->)/u;
const START = /^%\s*start(\s|$)/;

/** Whether the first line that is not blank or a comment is a rule or %start. */
export function isGrammar(lines: Iterable<string>): boolean {
  for (const text of lines) {
    const line = text.trim();
    if (line !== "" && !line.startsWith("#")) {
      return RULE.test(line) || FEATURE_RULE.test(line) || START.test(line);
    }
  }
  return false;
}

function startsWith(header: string, lines: Iterable<string>): boolean {
  for (const line of lines) {
    if (line.trim() !== "") {
      return line.trim().startsWith(header);
    }
  }
  return false;
}

function holds({ language, evidence }: Claim, lines: Iterable<string>): boolean {
  switch (evidence) {
    case "header":
      return language.header !== undefined && startsWith(language.header, lines);
    case "rule":
      return isGrammar(lines) && !isForeign(lines);
    case "presumed":
      return !isForeign(lines);
  }
}

/** Whether other kinds of file have this ending too. */
export function hasSharedEnding(path: string): boolean {
  return claimsOn(path).length > 0;
}

/** The language of a file with a shared ending, if it holds a grammar that Paratax reads. `lines` is read again. */
export function languageOf(path: string, lines: Iterable<string>): string | undefined {
  return claimsOn(path).find((claim) => holds(claim, lines))?.language.id;
}
