// The New Grammar command: an unsaved grammar that already works.
import * as vscode from "vscode";
import { LANGUAGES } from "./languages.ts";

const DIALECTS = LANGUAGES.flatMap(({ id, templates = {} }) =>
  Object.entries(templates).map(([ending, label = ""]) => ({
    label,
    description: `.${ending}`,
    language: id,
  })),
);

export async function newGrammar(extension: vscode.Uri): Promise<void> {
  const dialect = await vscode.window.showQuickPick(DIALECTS, { title: "New grammar" });
  if (dialect) {
    const template = vscode.Uri.joinPath(extension, "templates", `grammar${dialect.description}`);
    const content = Buffer.from(await vscode.workspace.fs.readFile(template)).toString();
    const document = await vscode.workspace.openTextDocument({ language: dialect.language, content });
    await vscode.window.showTextDocument(document);
  }
}
