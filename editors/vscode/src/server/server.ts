import * as vscode from "vscode";
import { ExecuteCommandRequest, type LanguageClient } from "vscode-languageclient/node";
import { openGrammar } from "../claim.ts";
import { isServed } from "../grammars.ts";
import { reasonOf, withoutLinks } from "../plain.ts";
import type { Status } from "../protocol.ts";
import { Connection } from "./connection.ts";
import { locateServer } from "./locate.ts";

const SETTING = "paratax.serverPath";

/** The user has been told why, so this needs no notification of its own. */
export class NotRunning extends Error {
  constructor() {
    super("The server is not running. “Paratax: Restart Server” starts it.");
  }
}

type Lens = (uri: vscode.Uri, fields: Record<string, string>) => unknown;

/** The language server. It starts when the first grammar opens, and again when its setting changes. */
export class Server implements vscode.Disposable {
  /** Why it is not running, after a failure. */
  fault: string | undefined;

  private readonly changes = new vscode.EventEmitter<void>();
  private readonly statuses = new vscode.EventEmitter<Status>();
  /** Fires when it starts or fails. */
  readonly onChange = this.changes.event;
  /** Fires after each batch of diagnostics, with `uri` spelled as `Uri.toString` does. */
  readonly onStatus = this.statuses.event;

  private readonly log = vscode.window.createOutputChannel("Paratax", { log: true });
  private readonly lenses = new Map<string, Lens>();
  private readonly ownFolder: string;
  private readonly listeners: vscode.Disposable;
  private connection: Connection | undefined;
  private started: Promise<LanguageClient | undefined> | undefined;

  constructor(ownFolder: string) {
    this.ownFolder = ownFolder;
    this.listeners = vscode.Disposable.from(
      vscode.commands.registerCommand("paratax.restartServer", () => this.restart()),
      vscode.workspace.onDidOpenTextDocument((document) => this.startFor([document])),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(SETTING) && this.started) {
          void this.restart();
        }
      }),
    );
    this.startFor(vscode.workspace.textDocuments);
  }

  /** Throws `NotRunning` after a failure. */
  async client(): Promise<LanguageClient> {
    this.started ??= this.start();
    const client = await this.started;
    if (!client?.isRunning()) {
      throw new NotRunning();
    }
    return client;
  }

  /** Runs one of the server's commands on a grammar as it stands in the editor. */
  async execute<Answer>(
    command: string,
    grammar: vscode.Uri,
    fields: object,
    token: vscode.CancellationToken = new vscode.CancellationTokenSource().token,
    workDoneToken?: string,
  ): Promise<Answer> {
    await openGrammar(grammar);
    const client = await this.client();
    const uri = client.code2ProtocolConverter.asUri(grammar);
    const params = { command, arguments: [{ uri, ...fields }], workDoneToken };
    try {
      return await client.sendRequest(ExecuteCommandRequest.type, params, token);
    } catch (error) {
      throw client.isRunning() ? error : new NotRunning();
    }
  }

  /** Answers the command of a lens, a code action or a hover's link here, in place of the server. */
  intercept(command: string, lens: Lens): void {
    this.lenses.set(command, lens);
  }

  async stop(): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    await connection?.stop();
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private async restart(): Promise<void> {
    const earlier = this.started;
    this.started = this.stop()
      .then(() => earlier)
      .then(() => this.stop())
      .then(() => this.start());
    await this.started;
  }

  private startFor(documents: readonly vscode.TextDocument[]): void {
    if (documents.some(isServed)) {
      this.started ??= this.start();
    }
  }

  private async start(): Promise<LanguageClient | undefined> {
    const setting = vscode.workspace.getConfiguration().get(SETTING, "").trim();
    const program = locateServer(setting, this.ownFolder);
    if (!program) {
      const fault = setting
        ? `There is no program at "${setting}", which the setting ${SETTING} names.`
        : `The paratax program is not in the extension or on the PATH. Install the extension again, or set ${SETTING}.`;
      void this.fail(fault, "Open Settings");
      return undefined;
    }
    let connection: Connection;
    try {
      connection = this.connect(program);
    } catch (error) {
      void this.fail(`The server ${program} could not be run (${reasonOf(error)}).`, "Open Settings");
      return undefined;
    }
    if (!(await connection.start())) {
      return undefined;
    }
    this.fault = undefined;
    this.changes.fire();
    return connection.client;
  }

  private connect(program: string): Connection {
    this.log.info(`Starting ${program}`);
    const connection = new Connection(program, this.log, {
      executeCommand: (command, args, next) => {
        const lens = this.lenses.get(command);
        return lens ? lens(vscode.Uri.parse(args[0].uri), args[0]) : next(command, args);
      },
    });
    this.connection = connection;
    connection.client.onNotification("paratax/status", (status: Status) =>
      this.statuses.fire({ ...status, uri: vscode.Uri.parse(status.uri).toString() }),
    );
    void connection.ended.then((why) => {
      if (this.connection === connection) {
        const name = program.startsWith(this.ownFolder) ? "The server" : `The server ${program}`;
        void this.fail(`${name} ${why}. Grammars are not checked until it restarts.`, "Restart", "Show Log");
      }
    });
    return connection;
  }

  private async fail(fault: string, ...actions: string[]): Promise<void> {
    this.fault = fault;
    this.log.error(fault);
    this.changes.fire();
    switch (await vscode.window.showErrorMessage(`Paratax: ${withoutLinks(fault)}`, ...actions)) {
      case "Restart":
        return this.restart();
      case "Show Log":
        return this.log.show();
      case "Open Settings":
        await vscode.commands.executeCommand("workbench.action.openSettings", SETTING);
    }
  }
}
