// The Generate Sentences command, and a category's examples.
import { randomInt } from "node:crypto";
import * as vscode from "vscode";
import { askNumber, withProgress } from "./feedback.ts";
import { grammarEditor } from "./grammars.ts";
import type { ParsePanel } from "./panel/panel.ts";
import { sentenceLabel, withoutLinks } from "./plain.ts";
import type { Generated } from "./protocol.ts";
import type { Server } from "./server/server.ts";

const EXAMPLES = 30;

const ORDERS = [
  { label: "Shortest first", description: "each sentence once", random: false },
  { label: "At random", description: "by the grammar's weights", random: true },
];

/** Throws the reason if there is no sentence. */
async function generate(
  server: Server,
  grammar: vscode.Uri,
  options: object,
  token: vscode.CancellationToken,
): Promise<Generated> {
  const generated = await server.execute<Generated>("paratax.generate", grammar, options, token);
  if (generated.sentences.length === 0) {
    throw new Error(generated.error ?? generated.note ?? "The grammar has no sentence.");
  }
  return generated;
}

export async function generateSentences(server: Server): Promise<void> {
  const grammar = grammarEditor()?.document.uri;
  const order = grammar && (await vscode.window.showQuickPick(ORDERS, { title: "Generate sentences" }));
  const count = order && (await askNumber("How many sentences?", 50, 1));
  if (!grammar || !order || !count) {
    return;
  }
  const options = order.random ? { count, random: true, seed: randomInt(2 ** 32) } : { count };
  const generated = await withProgress("Generating", (token) => generate(server, grammar, options, token));
  if (!generated) {
    return;
  }
  const content = `${generated.sentences.join("\n")}\n`;
  const document = await vscode.workspace.openTextDocument({ language: "plaintext", content });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
  const remark = generated.error ?? generated.note;
  if (remark) {
    void vscode.window.showInformationMessage(withoutLinks(remark));
  }
}

/** Lists a category's shortest phrases, and draws the one that is chosen. */
export async function showExamples(
  server: Server,
  panel: ParsePanel,
  grammar: vscode.Uri,
  start: string | undefined,
): Promise<void> {
  const search = new vscode.CancellationTokenSource();
  const examples = generate(server, grammar, { start, count: EXAMPLES }, search.token).then(({ sentences }) =>
    sentences.map((sentence) => ({ label: sentenceLabel(sentence), sentence })),
  );
  try {
    const chosen = await vscode.window.showQuickPick(examples, {
      title: `Examples of ${start}, shortest first`,
      placeHolder: "Choose one to see its tree",
    });
    if (chosen) {
      panel.show(grammar, chosen.sentence, start);
    }
  } finally {
    search.cancel();
  }
}
