// Samples in the Test Explorer. Those of an open grammar are tried again after each edit.
import * as vscode from "vscode";
import { isServed, nameOf } from "../grammars.ts";
import { Latest } from "../latest.ts";
import { locationOf } from "../place.ts";
import { reasonOf, sentenceLabel, withoutIcons } from "../plain.ts";
import type { Sample, Tested } from "../protocol.ts";
import type { Server } from "../server/server.ts";
import { coverageOf, GrammarCoverage } from "./coverage.ts";
import { GRAMMAR_FILES, hasGrammarEnding, hasSamples } from "./discover.ts";

const PAUSE_MS = 300;

function record(run: vscode.TestRun, item: vscode.TestItem, sample: Tested["samples"][number]): void {
  if (sample.fault === null) {
    run.passed(item);
  } else {
    const message = new vscode.TestMessage(sample.fault);
    message.location = locationOf(sample);
    run.failed(item, message);
  }
}

export class SampleExplorer implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController("paratax.samples", "Grammar samples");
  /** For each open grammar, the work under way and the outcomes last shown. */
  private readonly live = new Map<string, { work: Latest; shown?: string }>();
  private readonly server: Server;
  private readonly profile: vscode.TestRunProfile;
  private readonly disposables: vscode.Disposable[];

  constructor(server: Server) {
    this.server = server;
    const { controller } = this;
    const { Run, Coverage } = vscode.TestRunProfileKind;
    const run = (request: vscode.TestRunRequest, token: vscode.CancellationToken) => this.run(request, token);
    this.profile = controller.createRunProfile("Try samples", Run, run, true);
    controller.createRunProfile("Find unused productions", Coverage, run, true).loadDetailedCoverage = async (
      _,
      file,
    ) => (file instanceof GrammarCoverage ? file.productions : []);
    controller.resolveHandler = (grammar) => (grammar ? this.list(grammar) : this.discover());
    controller.refreshHandler = () => this.discover();

    const watcher = vscode.workspace.createFileSystemWatcher(GRAMMAR_FILES);
    this.disposables = [
      controller,
      watcher,
      watcher.onDidCreate((file) => this.consider(file)),
      watcher.onDidChange((file) => this.consider(file)),
      watcher.onDidDelete((file) => controller.items.delete(file.toString())),
      server.onStatus(({ uri }) => this.follow(uri)),
      vscode.window.onDidChangeVisibleTextEditors((editors) => {
        for (const { document } of editors) {
          if (isServed(document) && !this.live.has(document.uri.toString())) {
            this.follow(document.uri.toString());
          }
        }
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        this.live.get(uri.toString())?.work.dispose();
        this.live.delete(uri.toString());
        void this.consider(uri);
      }),
    ];
  }

  dispose(): void {
    vscode.Disposable.from(...this.disposables, ...[...this.live.values()].map(({ work }) => work)).dispose();
  }

  private async discover(): Promise<void> {
    for (const file of await vscode.workspace.findFiles(GRAMMAR_FILES, "**/node_modules/**")) {
      await this.consider(file);
    }
  }

  /** Lists or drops a grammar that is not open, by what is on the disk. */
  private async consider(file: vscode.Uri): Promise<void> {
    const id = file.toString();
    const isGrammar = this.controller.items.get(id) || hasGrammarEnding(file);
    const isListed = isGrammar && file.scheme === "file" && (await hasSamples(file));
    if (this.live.has(id)) {
      return;
    }
    if (isListed) {
      this.controller.invalidateTestResults(this.grammarItem(file));
    } else {
      this.controller.items.delete(id);
    }
  }

  private grammarItem(uri: vscode.Uri): vscode.TestItem {
    let item = this.controller.items.get(uri.toString());
    if (!item) {
      item = this.controller.createTestItem(uri.toString(), withoutIcons(nameOf(uri)), uri);
      item.canResolveChildren = true;
      this.controller.items.add(item);
    }
    return item;
  }

  /** An item's id is its sentence, so that it keeps its result when lines move. */
  private setSamples<Each extends Sample>(
    grammar: vscode.TestItem,
    samples: Each[],
  ): [vscode.TestItem, Each][] {
    const repeats = new Map<string, number>();
    const pairs = samples.map((sample, index): [vscode.TestItem, Each] => {
      const { uri, range } = locationOf(sample);
      const key = JSON.stringify([sample.uri, sample.sentence]);
      repeats.set(key, (repeats.get(key) ?? 0) + 1);
      const id = `${key}${repeats.get(key)}`;
      const item =
        grammar.children.get(id) ?? this.controller.createTestItem(id, sentenceLabel(sample.sentence), uri);
      item.range = range;
      item.sortText = String(index).padStart(9, "0");
      return [item, sample];
    });
    grammar.children.replace(pairs.map(([item]) => item));
    grammar.error = undefined;
    return pairs;
  }

  private async list(grammar: vscode.TestItem): Promise<void> {
    try {
      const uri = vscode.Uri.parse(grammar.id);
      const { samples } = await this.server.execute<{ samples: Sample[] }>("paratax.samples", uri, {});
      this.setSamples(grammar, samples);
    } catch (error) {
      grammar.error = reasonOf(error);
    }
  }

  private follow(id: string): void {
    // A run opens grammars without showing them. Following those would replace its results and its coverage.
    const isVisible = vscode.window.visibleTextEditors.some(({ document }) => document.uri.toString() === id);
    if (!isVisible && !this.live.has(id)) {
      return;
    }
    const live = this.live.get(id) ?? { work: new Latest() };
    this.live.set(id, live);
    live.work.run(PAUSE_MS, async (token) => {
      const uri = vscode.Uri.parse(id);
      // The sample's own diagnostic, or the server's message, tells of a failure here.
      const tested = await this.server.execute<Tested>("paratax.test", uri, {}, token).catch(() => undefined);
      if (!tested?.samples || token.isCancellationRequested) {
        return;
      }
      if (tested.samples.length === 0) {
        this.controller.items.delete(id);
        live.shown = undefined;
        return;
      }
      const grammar = this.grammarItem(uri);
      const pairs = this.setSamples(grammar, tested.samples);
      const outcomes = JSON.stringify(pairs.map(([item, { fault }]) => [item.id, fault]));
      if (outcomes !== live.shown) {
        live.shown = outcomes;
        // Marked as continuous, so that VS Code opens no view over what is being typed.
        const request = new vscode.TestRunRequest([grammar], undefined, this.profile, true, true);
        const run = this.controller.createTestRun(request, undefined, false);
        for (const [item, sample] of pairs) {
          record(run, item, sample);
        }
        run.end();
      }
    });
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    if (!request.include) {
      await this.discover();
    }
    const included = new Set(request.include ?? [...this.controller.items].map(([, item]) => item));
    const excluded = new Set(request.exclude);
    const coverage = request.profile?.kind === vscode.TestRunProfileKind.Coverage;
    const results: Tested[] = [];
    for (const grammar of new Set([...included].map((item) => item.parent ?? item))) {
      if (excluded.has(grammar) || token.isCancellationRequested) {
        continue;
      }
      const isWanted = (item: vscode.TestItem) =>
        (included.has(grammar) || included.has(item)) && !excluded.has(item);
      grammar.children.forEach((item) => void (isWanted(item) && run.started(item)));
      try {
        const tested = await this.server.execute<Tested>(
          "paratax.test",
          vscode.Uri.parse(grammar.id),
          { coverage },
          token,
        );
        results.push(tested);
        for (const [item, sample] of this.setSamples(grammar, tested.samples).filter(([item]) =>
          isWanted(item),
        )) {
          record(run, item, sample);
        }
      } catch (error) {
        if (!token.isCancellationRequested) {
          run.errored(grammar, new vscode.TestMessage(reasonOf(error)));
        }
      }
    }
    for (const file of coverage ? coverageOf(results) : []) {
      run.addCoverage(file);
    }
    run.end();
  }
}
