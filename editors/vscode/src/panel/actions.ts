// What the panel does with a reading.
import * as vscode from "vscode";
import type { WorkspaceEdit } from "vscode-languageclient/node";
import { nameOf } from "../grammars.ts";
import { locationOf } from "../place.ts";
import type { Place, Reading } from "../protocol.ts";
import { saveBeside } from "../save.ts";
import type { Server } from "../server/server.ts";
import { type Action, drawnIn, type View } from "./messages.ts";

/** Goes to a place, in the editor group that holds the grammar, so that the panel stays in view. */
async function reveal(place: vscode.Location, grammar: vscode.Uri, preserveFocus: boolean): Promise<void> {
  const columnOf = (uri: vscode.Uri) =>
    vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString())
      ?.viewColumn;
  const viewColumn = columnOf(place.uri) ?? columnOf(grammar) ?? vscode.ViewColumn.One;
  // A selection would be the next sentence to parse.
  const selection = place.range.with({ end: place.range.start });
  await vscode.window.showTextDocument(place.uri, { viewColumn, selection, preserveFocus });
}

export async function jump(grammar: vscode.Uri, { uri, range }: Partial<Place>): Promise<void> {
  if (uri && range) {
    await reveal(locationOf({ uri, range }), grammar, false);
  }
}

async function keep(server: Server, grammar: vscode.Uri, tree: string | undefined): Promise<string> {
  const answer = await server.execute<WorkspaceEdit>("paratax.addSample", grammar, { tree });
  const edit = await (await server.client()).protocol2CodeConverter.asWorkspaceEdit(answer);
  const [uri, [first] = []] = edit.entries()[0] ?? [];
  if (!uri || !first) {
    return "The grammar already has this sample.";
  }
  if (!(await vscode.workspace.applyEdit(edit))) {
    throw new Error(`The sample could not be added to ${nameOf(grammar)}.`);
  }
  await reveal(new vscode.Location(uri, first.range.start), grammar, true);
  return `Added a sample to ${nameOf(grammar)}.`;
}

async function copy(text: string, what: string): Promise<string> {
  await vscode.env.clipboard.writeText(text);
  return `Copied as ${what}.`;
}

/** Says what was done, or nothing if the user cancelled. */
export async function act(
  server: Server,
  grammar: vscode.Uri,
  action: Action,
  reading: Reading,
  view: View,
): Promise<string> {
  switch (action) {
    case "keep":
      return keep(server, grammar, reading.tree);
    case "latex":
      return copy(reading.latex ?? "", "LaTeX, for the forest package");
    case "brackets":
      return copy((view === "featured" && reading.featured) || (reading[drawnIn(view)] ?? ""), "brackets");
    case "save": {
      const file = await saveBeside(grammar, ".svg", reading.svg ?? "", "Save the tree");
      return file ? `Saved ${nameOf(file)}.` : "";
    }
  }
}
