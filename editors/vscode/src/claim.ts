// VS Code chooses a language by a file's name or very first line, and neither tells a grammar from setup.cfg.
import * as vscode from "vscode";
import { languageOf } from "./detect.ts";
import { isServed } from "./grammars.ts";

function linesOf(document: vscode.TextDocument): Iterable<string> {
  return {
    *[Symbol.iterator]() {
      for (let line = 0; line < document.lineCount; line++) {
        yield document.lineAt(line).text;
      }
    },
  };
}

/** The language that the document should have, if it should change. */
function correction(document: vscode.TextDocument, language: string | undefined): string | undefined {
  const { uri, languageId } = document;
  // The manifest has to claim .pcfg, or Save As would give a new NLTK grammar the ending .fcfg.
  if (/\.pcfg$/i.test(uri.path)) {
    return !language && languageId === "nltk" ? "plaintext" : undefined;
  }
  // For .bnf it claims only one name, which Save As offers. So any language is another's choice.
  const isChosen = /\.bnf$/i.test(uri.path) ? languageId !== "plaintext" : languageId === "psg";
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
    // Only a .cfg or .gram file may turn out to be a grammar later.
    if (language || !/\.(cfg|gram)$/i.test(document.uri.path)) {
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
