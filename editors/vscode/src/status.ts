// The grammar's class and ambiguity verdict, in the status bar.
import * as vscode from "vscode";
import { isServed } from "./grammars.ts";
import type { Status } from "./protocol.ts";
import type { Server } from "./server/server.ts";

const CLASSES: Record<string, string> = {
  finite: "The grammar has finitely many trees.",
  "finite-state": "The grammar has no center-embedding, so a finite-state machine can match it exactly.",
  "center-embedding": "The grammar center-embeds, so the transducer follows it only up to a bound.",
  deterministic: "These are rules for the deterministic parser.",
  unknown:
    "The features give more kinds of phrase than can be listed, so the class is not known. Sentences still parse.",
};

const INCOMPLETE = "Some text was not read, or a category has no rule, so the grammar's class is not known.";

function classOf(status: Status): string {
  if (status.complete === false) {
    return "incomplete";
  }
  return status.class === "unknown" ? "class unknown" : status.class;
}

function verdict({ ambiguity }: Status): string {
  if (ambiguity === null) {
    return "$(loading~spin) ambiguity";
  }
  return ambiguity === "unknown" ? "ambiguity unknown" : ambiguity;
}

export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("paratax.status", vscode.StatusBarAlignment.Left);
  item.name = "Paratax";
  const statuses = new Map<string, Status>();

  function update(): void {
    // With the keyboard in the parse panel no editor is active, and the grammar is still in view.
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const editors = activeTextEditor ? [activeTextEditor] : visibleTextEditors;
    const grammar = editors.map((editor) => editor.document).find(isServed);
    if (!grammar) {
      item.hide();
      return;
    }
    const status = statuses.get(grammar.uri.toString());
    item.backgroundColor = server.fault ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    item.command = server.fault ? "paratax.restartServer" : "paratax.checkAmbiguity";
    if (server.fault) {
      item.text = "$(error) Paratax stopped";
      item.tooltip = `${server.fault}\nClick to restart.`;
    } else if (status) {
      const isIncomplete = status.complete === false;
      item.text = `$(type-hierarchy-sub) ${classOf(status)} · ${verdict(status)}`;
      const lines = [
        isIncomplete ? INCOMPLETE : CLASSES[status.class],
        status.ambiguity_note,
        "Click to check ambiguity thoroughly.",
      ];
      item.tooltip = lines.filter(Boolean).join("\n");
    } else {
      item.text = "$(loading~spin) Paratax";
      item.tooltip = "Reading the grammar";
    }
    item.show();
  }

  update();
  return vscode.Disposable.from(
    item,
    server.onChange(update),
    server.onStatus((status) => {
      statuses.set(status.uri, status);
      update();
    }),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
    vscode.workspace.onDidOpenTextDocument(update),
    vscode.workspace.onDidCloseTextDocument((document) => statuses.delete(document.uri.toString())),
  );
}
