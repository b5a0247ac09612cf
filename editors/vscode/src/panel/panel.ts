import * as vscode from "vscode";
import { reporting } from "../feedback.ts";
import { isPidgin, nameOf } from "../grammars.ts";
import { Latest } from "../latest.ts";
import { reasonOf } from "../plain.ts";
import type { Parsed, Refused, Status } from "../protocol.ts";
import type { Server } from "../server/server.ts";
import { act, jump } from "./actions.ts";
import { FIRST_QUERY, type FromPage, parseOptions, type Saved, type ToPage, type View } from "./messages.ts";
import { loadPage } from "./page.ts";

const VIEW_TYPE = "paratax.readings";
const PAUSE_MS = 150;

/** The panel beside a grammar. It asks the server what the page wants to know, and again after each edit. */
export class ParsePanel implements vscode.Disposable {
  private readonly server: Server;
  private readonly extension: vscode.Uri;
  private readonly work = new Latest();
  private readonly listeners: vscode.Disposable;
  private panel: vscode.WebviewPanel | undefined;
  private grammar: vscode.Uri | undefined;
  private query = FIRST_QUERY;
  private shown: { result: Parsed; view: View } | undefined;
  private wantsFocus = false;
  private typed = 0;
  private isSearching = false;

  constructor(server: Server, extension: vscode.Uri) {
    this.server = server;
    this.extension = extension;
    this.listeners = vscode.Disposable.from(
      server.onStatus((status) => this.follow(status)),
      server.onChange(() => this.parse(0)),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: async (panel, saved: Saved | undefined) => {
          if (!saved || this.panel) {
            panel.dispose();
            return;
          }
          this.grammar = vscode.Uri.parse(saved.grammar);
          this.query = { ...FIRST_QUERY, ...saved.query };
          this.adopt(panel);
        },
      }),
    );
  }

  /** With a sentence, the keyboard stays in the grammar. With none, it goes to the sentence box. */
  show(grammar: vscode.Uri, sentence?: string, start = ""): void {
    const isAnother = grammar.toString() !== this.grammar?.toString();
    if (isAnother || !this.panel) {
      this.query = { ...this.query, narrowing: null };
    }
    if (sentence !== undefined || isAnother) {
      this.query = { ...this.query, sentence: sentence ?? null, start, readings: FIRST_QUERY.readings };
    }
    this.grammar = grammar;
    this.wantsFocus = sentence === undefined;
    const preserveFocus = !this.wantsFocus;
    if (this.panel) {
      const isCovered = this.panel.viewColumn === vscode.window.activeTextEditor?.viewColumn;
      this.panel.reveal(isCovered ? vscode.ViewColumn.Beside : this.panel.viewColumn, preserveFocus);
      this.fillPage();
    } else {
      const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus };
      this.adopt(
        vscode.window.createWebviewPanel(VIEW_TYPE, "Readings", place, { retainContextWhenHidden: true }),
      );
    }
  }

  dispose(): void {
    this.listeners.dispose();
    this.work.dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    this.typed = 0;
    panel.webview.onDidReceiveMessage((message: FromPage) => reporting(() => this.receive(message)));
    panel.onDidDispose(() => {
      this.work.dispose();
      this.panel = undefined;
      this.shown = undefined;
    });
    loadPage(panel.webview, this.extension);
  }

  private fillPage(): void {
    const { panel, grammar, query, typed } = this;
    if (panel && grammar) {
      const name = nameOf(grammar);
      panel.title = `Readings: ${name}`;
      this.send({ type: "show", grammar: grammar.toString(), name, query, focus: this.wantsFocus, typed });
      this.parse(0);
    }
  }

  /** A status follows each change to the grammar, its imports or the settings. */
  private follow({ uri, ambiguity }: Status): void {
    if (uri === this.grammar?.toString()) {
      const endsSearch = this.isSearching && ambiguity !== null;
      this.isSearching = ambiguity === null;
      if (!endsSearch) {
        this.parse(PAUSE_MS);
      }
    }
  }

  private async receive(message: FromPage): Promise<void> {
    if (message.type === "ready") {
      this.typed = 0;
      this.fillPage();
      return;
    }
    if (message.type === "ask") {
      this.query = message.query;
      this.typed = message.typed;
      this.parse(0);
      return;
    }
    const { grammar, shown } = this;
    if (!grammar || !shown) {
      return;
    }
    if (message.type === "jumpToClash") {
      await jump(grammar, shown.result.failure?.clash ?? {});
      return;
    }
    const reading = shown.result.readings[message.reading];
    if (!reading) {
      return;
    }
    if (message.type === "act") {
      this.send({ type: "done", text: await act(this.server, grammar, message.action, reading, shown.view) });
      return;
    }
    const phrase = reading.nodes?.[message.phrase];
    if (phrase) {
      await jump(grammar, phrase);
    }
  }

  private parse(delayMs: number): void {
    const { grammar, query } = this;
    if (!this.panel || !grammar) {
      return;
    }
    this.work.run(delayMs, async (token) => {
      this.send({ type: "busy" });
      const result =
        query.sentence === null
          ? null
          : await this.server
              .execute<Parsed | Refused>(
                "paratax.parse",
                grammar,
                parseOptions(query, isPidgin(grammar)),
                token,
              )
              .catch((error) => ({ error: reasonOf(error) }));
      if (!token.isCancellationRequested) {
        this.shown = result && "readings" in result ? { result, view: query.view } : undefined;
        this.send({ type: "answer", query, result });
      }
    });
  }

  private send(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }
}
