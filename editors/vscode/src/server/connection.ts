// One run of the server's process, and the language client that talks to it.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  type InitializeParams,
  LanguageClient,
  type Middleware,
  RevealOutputChannelOn,
} from "vscode-languageclient/node";
import { GRAMMARS } from "../grammars.ts";
import { LensReminder } from "./lenses.ts";

const START_SECONDS = 60;

class Client extends LanguageClient {
  /** Only logs. The library would otherwise tell of one crash in up to four notifications. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { parataxStatus: true, parataxCommandLinks: true };
  }
}

function settings(): object {
  const section = vscode.workspace.getConfiguration("paratax");
  return Object.fromEntries(
    ["bound", "ambiguity", "hints", "severity", "showAll", "exampleLenses"].map((key) => [
      key,
      section.get(key),
    ]),
  );
}

export class Connection {
  readonly client: LanguageClient;
  /** Why the process ended, in words that follow its name. */
  readonly ended: Promise<string>;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly lenses = new LensReminder();
  private reasonForKill: string | undefined;

  constructor(program: string, log: vscode.LogOutputChannel, middleware: Middleware) {
    const child = spawn(program, ["lsp"], { windowsHide: true });
    this.child = child;
    createInterface(child.stderr).on("line", (line) => log.error(line));
    child.stdin.on("error", (error) => log.error(error.message));
    this.ended = new Promise((resolve) => {
      child.on("error", (error) => resolve(`could not be run (${error.message})`));
      child.on("exit", (status, signal) =>
        resolve(this.reasonForKill ?? `stopped (${signal ? `signal ${signal}` : `exit status ${status}`})`),
      );
    });
    void this.ended.then(() => this.lenses.dispose());
    this.client = new Client(
      "paratax",
      "Paratax",
      async () => ({ reader: child.stdout, writer: child.stdin }),
      {
        documentSelector: GRAMMARS,
        outputChannel: log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        initializationOptions: settings,
        synchronize: { configurationSection: "paratax" },
        initializationFailedHandler: () => false,
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => ({ action: CloseAction.DoNotRestart, handled: true }),
        },
        // A hover quotes the user's text, so its links may run nothing else.
        markdown: { isTrusted: { enabledCommands: ["paratax.showExamples"] } },
        middleware: { ...middleware, provideCodeLenses: this.lenses.provide },
      },
    );
  }

  /** False if it failed, and then `ended` says why. */
  async start(): Promise<boolean> {
    const timer = setTimeout(
      () => this.kill(`did not answer in ${START_SECONDS} seconds`),
      START_SECONDS * 1000,
    );
    const started = this.client.start().then(
      () => {
        this.lenses.start(this.client);
        return true;
      },
      () => {
        this.kill("did not start as a language server");
        return false;
      },
    );
    return Promise.race([started, this.ended.then(() => false)]).finally(() => clearTimeout(timer));
  }

  async stop(): Promise<void> {
    // The client refuses to stop unless it is running, and the process must end either way.
    await this.client.dispose().catch(() => undefined);
    this.child.kill("SIGKILL");
  }

  private kill(reason: string): void {
    this.reasonForKill ??= reason;
    this.child.kill("SIGKILL");
  }
}
