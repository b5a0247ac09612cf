// The languages of both plug-ins. After a change to their list, run `node editors/generate.mts`.
import languages from "../../languages.json" with { type: "json" };

/** What a file with a shared ending must hold to be claimed. */
export const EVIDENCE = [
  // Its first line that is not blank starts with the language's `header`.
  "header",
  // Its first line that is not blank or a comment is a rule or %start, and it is not plainly another tool's.
  "rule",
  // Anything that is not plainly another tool's.
  "presumed",
] as const;

export type Evidence = (typeof EVIDENCE)[number];

export interface Language {
  /** The language in LSP and VS Code, and the file type in Neovim. */
  id: string;
  /** Those that the server reads, without dots. */
  endings: [string, ...string[]];
  /** As VS Code's status bar shows it. */
  name: string;
  lineComment: string;
  blockComment?: [string, string];
  /** Those of `endings` that other kinds of file have too. */
  sharedEndings?: Partial<Record<string, Evidence>>;
  header?: string;
  /** A shared ending that VS Code's manifest claims outright, so that Save As offers it first. */
  saveAs?: string;
  /** For each ending that has a file in templates/, its label in New Grammar. */
  templates?: Partial<Record<string, string>>;
}

export const LANGUAGES = languages as Language[];

export const ENDINGS = [...new Set(LANGUAGES.flatMap((language) => language.endings))];

/** In lower case, without its dot. */
export function endingOf(path: string): string {
  return /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
}

export interface Claim {
  language: Language;
  evidence: Evidence;
}

/** The languages that a file may be in, if its ending is shared. */
export function claimsOn(path: string): Claim[] {
  const ending = endingOf(path);
  return LANGUAGES.flatMap((language) => {
    const evidence = new Map(Object.entries(language.sharedEndings ?? {})).get(ending);
    return evidence ? [{ language, evidence }] : [];
  });
}
