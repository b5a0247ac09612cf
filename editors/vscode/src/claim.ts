// VS Code chooses a language by a file's name or very first line, and neither tells a grammar from setup.cfg.
import * as vscode from "vscode";
import { languageOf } from "./detect.ts";
import { isServed } from "./grammars.ts";
import { claimsOn, endingOf, LANGUAGES } from "./languages.ts";

function linesOf(document: vscode.TextDocument): Iterable<string> {
  return {
    *[Symbol.iterator]() {
      for (let line = 0; line < document.lineCount; line++) {
        yield document.lineAt(line).text;
      }
    },
  };
}

/** Whether the file is claimed only once it has a first rule or a header. */
function needsOpening(path: string): boolean {
  return claimsOn(path).some(({ evidence }) => evidence !== "presumed");
}

/** The language that the document should have, if it should change. */
function correction(document: vscode.TextDocument, language: string | undefined): string | undefined {
  const { uri, languageId } = document;
  const declared = LANGUAGES.find(({ saveAs }) => saveAs === endingOf(uri.path));
  if (declared) {
    return !language && languageId === declared.id ? "plaintext" : undefined;
  }
  // The manifest leaves a presumed ending alone, so any language there is another's choice.
  const isChosen = needsOpening(uri.path) ? languageId === "psg" : languageId !== "plaintext";
  return isChosen || language === languageId ? undefined : language;
}

/** Gives each file with a shared ending its language, when it opens or gets its first line. */
export function watchSharedEndings(): vscode.Disposable {
  // A change of language reopens the same document. Settling it only once lets the user change it back.
  const settled = new WeakSet<vscode.TextDocument>();
  const consider = (document: vscode.TextDocument) => {
    if (settled.has(document)) {
      return;
    }
    const language = languageOf(document.uri.path, linesOf(document));
    // No other file can turn out to be a grammar later.
    if (language || !needsOpening(document.uri.path)) {
      settled.add(document);
    }
    const better = correction(document, language);
    if (better) {
      void vscode.languages.setTextDocumentLanguage(document, better);
    }
  };
  vscode.workspace.textDocuments.forEach(consider);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(consider),
    vscode.workspace.onDidChangeTextDocument((change) => consider(change.document)),
  );
}

/** Opens a grammar without showing it, since the server answers only for open documents. */
export async function openGrammar(uri: vscode.Uri): Promise<vscode.TextDocument> {
  const document = await vscode.workspace.openTextDocument(uri);
  const language = !isServed(document) && languageOf(uri.path, linesOf(document));
  return language ? vscode.languages.setTextDocumentLanguage(document, language) : document;
}
