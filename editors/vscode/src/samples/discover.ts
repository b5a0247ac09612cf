// Finds the workspace's grammars that have samples, without opening them.
import * as vscode from "vscode";
import { hasSharedEnding, languageOf } from "../detect.ts";
import { ENDINGS } from "../languages.ts";

export const GRAMMAR_FILES = `**/*.{${ENDINGS.join(",")}}`;

const SAMPLE = /^\s*(#|\/\/)?% ?(ok|bad|tree)\b/;
const MAX_BYTES = 64 * 2 ** 20;

export function hasGrammarEnding(file: vscode.Uri): boolean {
  return ENDINGS.some((ending) => file.path.endsWith(`.${ending}`));
}

export async function hasSamples(file: vscode.Uri): Promise<boolean> {
  try {
    if ((await vscode.workspace.fs.stat(file)).size > MAX_BYTES) {
      return false;
    }
    const bytes = await vscode.workspace.fs.readFile(file);
    const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0] ?? 0] ?? "utf-8";
    const lines = new TextDecoder(encoding).decode(bytes).split(/[\r\n]/);
    const isGrammar = !hasSharedEnding(file.path) || languageOf(file.path, lines) !== undefined;
    return isGrammar && lines.some((line) => SAMPLE.test(line));
  } catch {
    // A file that is gone or unreadable has none to offer.
    return false;
  }
}
