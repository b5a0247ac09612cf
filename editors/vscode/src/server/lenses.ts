// VS Code waits a moment before it asks for code lenses. If the keyboard leaves the editor meanwhile, for the
// palette or the parse panel, it forgets to ask until the keyboard is back. This reminds it.
import * as vscode from "vscode";
import { CodeLensRequest, type LanguageClient, type Middleware } from "vscode-languageclient/node";
import { isServed } from "../grammars.ts";

const PAUSE_MS = 1000;
/** Each pause is longer than the last. VS Code never asks for a huge file's lenses, so reminders must end. */
const MAX_REMINDERS = 6;

export class LensReminder implements vscode.Disposable {
  /** The version of each document for which lenses are shown, or on their way. */
  private asked = new WeakMap<vscode.TextDocument, number>();
  private visible = new Set<vscode.TextEditor>();
  private client: LanguageClient | undefined;
  private listeners: vscode.Disposable | undefined;
  private refreshes: vscode.Disposable | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isReminding = false;

  readonly provide: NonNullable<Middleware["provideCodeLenses"]> = async (document, token, next) => {
    this.asked.set(document, document.version);
    // The server's own requests to refresh are forgotten in the same way.
    this.refreshes ??= this.emitterFor(document)?.event(() => {
      if (!this.isReminding) {
        this.asked = new WeakMap();
        this.watch();
      }
    });
    return next(document, token);
  };

  /** Call it once the client runs. */
  start(client: LanguageClient): void {
    this.client = client;
    this.visible = new Set(vscode.window.visibleTextEditors);
    const follow = (document: vscode.TextDocument) => isServed(document) && this.watch();
    this.listeners = vscode.Disposable.from(
      vscode.workspace.onDidOpenTextDocument(follow),
      vscode.workspace.onDidChangeTextDocument(({ document }) => follow(document)),
      vscode.window.onDidChangeVisibleTextEditors((editors) => {
        for (const { document } of editors.filter((editor) => !this.visible.has(editor))) {
          this.asked.delete(document);
          follow(document);
        }
        this.visible = new Set(editors);
      }),
    );
    this.watch();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listeners?.dispose();
    this.refreshes?.dispose();
  }

  private emitterFor(document: vscode.TextDocument): vscode.EventEmitter<void> | undefined {
    return this.client?.getFeature(CodeLensRequest.method).getProvider(document)?.onDidChangeCodeLensEmitter;
  }

  private watch(reminder = 1): void {
    clearTimeout(this.timer);
    if (reminder <= MAX_REMINDERS) {
      this.timer = setTimeout(() => this.remind() && this.watch(reminder + 1), reminder * PAUSE_MS);
    }
  }

  /** Whether any grammar in view needed it. */
  private remind(): boolean {
    const forgotten = vscode.window.visibleTextEditors.find(
      ({ document }) =>
        isServed(document) &&
        this.asked.get(document) !== document.version &&
        vscode.workspace.getConfiguration("editor", document).get("codeLens"),
    );
    if (forgotten) {
      this.isReminding = true;
      this.emitterFor(forgotten.document)?.fire();
      this.isReminding = false;
    }
    return forgotten !== undefined;
  }
}
