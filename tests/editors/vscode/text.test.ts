// The parts of the extension that need no editor. Neovim's tests use the same cases.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { isGrammar, languageOf } from "../../../editors/vscode/src/detect.ts";
import { sampleAt } from "../../../editors/vscode/src/sentence.ts";
import { required } from "./code-server.ts";
import { fixture, root } from "./fixtures.ts";

test("a .cfg file is claimed only when it starts as a grammar", () => {
  const { grammars, others } = JSON.parse(fixture("detection.json"));
  for (const text of [...grammars, ...others]) {
    assert.equal(isGrammar(text.split("\n")), grammars.includes(text), text);
  }
});

test("a .gram file is claimed only when it starts with the JSGF header", () => {
  assert.equal(languageOf("/g.gram", ["", "#JSGF V1.0;"]), "jsgf");
  assert.equal(languageOf("/python.gram", ["# PEG", "#JSGF"]), undefined);
});

test("a file in a notation that Paratax does not read is not claimed", () => {
  const { foreign, ours } = JSON.parse(fixture("notations.json"));
  for (const { name, text, language } of [...foreign, ...ours]) {
    assert.equal(languageOf(`/${name}`, text.split("\n")), language, name);
  }
});

test("the server refuses the files that the plug-ins leave alone, and no others", () => {
  const { foreign, ours } = JSON.parse(fixture("notations.json"));
  const folder = mkdtempSync(join(tmpdir(), "paratax-"));
  try {
    for (const { name, text, language } of [...foreign, ...ours]) {
      writeFileSync(join(folder, name), text);
      const { stdout } = spawnSync(required("PARATAX_SERVER"), [
        "check",
        "--format=json",
        join(folder, name),
      ]);
      assert.equal(/yacc|ANTLR|Lark|Grammar-Kit|weight/.test(unsupportedIn(String(stdout))), !language, name);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
});

function unsupportedIn(report: string): string {
  const diagnostics: { code: string; message: string }[] = JSON.parse(report).diagnostics;
  return diagnostics.find(({ code }) => code === "unsupported")?.message ?? "";
}

test("a sample line gives its sentence", () => {
  for (const { line, sentence } of JSON.parse(fixture("samples.json"))) {
    const lines = line.split("\n");
    for (const index of lines.keys()) {
      assert.equal(sampleAt(lines, index), sentence ?? undefined, line);
    }
  }
});

const KINDS = Object.entries({
  "entity.name.function": "rule",
  "entity.name.type": "category",
  "entity.other.attribute-name": "feature",
  string: "word",
  "constant.character.escape": "escape",
  "constant.language": "constant",
  "constant.numeric": "number",
  "keyword.operator": "operator",
  "keyword.control": "keyword",
  variable: "meaning",
  comment: "comment",
});

const SCOPES = {
  psg: "source.psg",
  nltk: "source.psg.nltk",
  jsgf: "source.jsgf",
  bnf: "source.bnf",
  pidgin: "source.pidgin",
};

const wasm = readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async (scope) =>
    JSON.parse(readFileSync(join(root, `syntax/${scope.split(".").at(-1)}.tmLanguage.json`), "utf8")),
});

for (const [dialect, scope] of Object.entries(SCOPES)) {
  test(`highlighting of ${dialect}`, async () => {
    const grammar = await registry.loadGrammar(scope);
    assert(grammar);
    let state = textmate.INITIAL;
    for (const { dialects, line, tokens } of JSON.parse(fixture("highlighting.json"))) {
      if (dialects.includes(dialect)) {
        const result = grammar.tokenizeLine(line, state);
        state = result.ruleStack;
        // A region's delimiters are tokens of their own, in the same scope as what they hold.
        const joined: typeof result.tokens = [];
        for (const token of result.tokens) {
          const last = joined.at(-1);
          if (last && last.scopes.join() === token.scopes.join()) {
            joined[joined.length - 1] = { ...last, endIndex: token.endIndex };
          } else {
            joined.push(token);
          }
        }
        const found = joined.flatMap(({ startIndex, endIndex, scopes }) => {
          const kind = KINDS.find(([prefix]) => scopes.at(-1)?.startsWith(prefix));
          return kind ? [`${kind[1]} ${line.slice(startIndex, endIndex).trim()}`] : [];
        });
        assert.deepEqual(found, tokens, line);
      }
    }
  });
}
