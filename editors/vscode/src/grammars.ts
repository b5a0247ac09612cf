// Which documents are grammars.
import { posix } from "node:path";
import * as vscode from "vscode";
import { LANGUAGES } from "./languages.ts";

export const GRAMMARS = LANGUAGES.flatMap(({ id }) =>
  ["file", "untitled"].map((scheme) => ({ language: id, scheme })),
);

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(GRAMMARS, document) > 0;
}

/** A new buffer has no ending to tell by. */
export function isPidgin(uri: vscode.Uri): boolean {
  const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
  return uri.path.endsWith(".pidgin") || document?.languageId === "pidgin";
}

export function nameOf(uri: vscode.Uri): string {
  return posix.basename(uri.path);
}

/** The active editor if it holds a grammar. With the keyboard in the parse panel, the grammar beside it. */
export function grammarEditor(): vscode.TextEditor | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editor = [activeTextEditor, ...visibleTextEditors].find((each) => each && isServed(each.document));
  if (!editor) {
    void vscode.window.showInformationMessage("Paratax: open a grammar first.");
  }
  return editor;
}
