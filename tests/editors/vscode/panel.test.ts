// The parts of the parse panel, and the templates, that need no editor.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { FIRST_QUERY, parseOptions } from "../../../editors/vscode/src/panel/messages.ts";
import { withoutIcons, withoutLinks } from "../../../editors/vscode/src/plain.ts";
import { lacking } from "../../../editors/vscode/webview/compare.ts";
import { excerpt, facts, summary } from "../../../editors/vscode/webview/facts.ts";
import {
  cellText,
  columnsOf,
  nextWord,
  previousWord,
  wordsRead,
} from "../../../editors/vscode/webview/progress.ts";
import { required } from "./code-server.ts";
import { root } from "./fixtures.ts";

test("a phrase differs if the other reading has fewer of it", () => {
  assert.deepEqual(lacking(["a", "a", "b", "c"], ["c", "a", "d"]), [false, true, true, false]);
});

test("a trace may have any columns", () => {
  const rows = [{ rule: "start", stack: ["S", "NP"] }, { buffer: 3 }];
  assert.deepEqual(columnsOf(rows), ["rule", "stack", "buffer"]);
  assert.deepEqual([["S", "NP"], 3, undefined].map(cellText), ["S\nNP", "3", ""]);
  assert.equal(wordsRead(rows, ["owls"]), undefined);
});

test("stepping by word stops at each step that reads one, and at the ends", () => {
  const rows = ["[S", "[N a ]N", "", "a", "]S"].map((read) => ({ read }));
  const counts = wordsRead(rows, ["a", "a"]) ?? [];
  assert.deepEqual(counts, [0, 1, 1, 2, 2]);
  const steps = [...counts.keys()];
  assert.deepEqual(
    steps.map((step) => nextWord(counts, step)),
    [1, 3, 3, 4, 4],
  );
  assert.deepEqual(
    steps.map((step) => previousWord(counts, step)),
    [0, 0, 1, 1, 3],
  );
});

test("a count of readings is exact at any size", () => {
  const result = { words: [], engine: "chart", readings: [{}], failure: null };
  assert.equal(summary({ ...result, count: "9007199254740993" }, 0), "Reading 1 of 9,007,199,254,740,993");
  assert.equal(summary({ ...result, count: "infinite" }, 2), "Reading 3 of infinitely many");
});

test("a reading with only a meaning shows only that", () => {
  assert.deepEqual(facts({ meaning: "hoot(owls)" }, true), [["Meaning", "hoot(owls)"]]);
});

test("a limit goes to the option that the parser has", () => {
  const limits = (parser: string) =>
    Object.entries(parseOptions({ ...FIRST_QUERY, parser, limit: 0 })).filter(([, value]) => value === 0);
  assert.deepEqual(["auto", "chart", "augmented"].map(limits), [[["bound", 0]], [], [["limit", 0]]]);
});

test("decisions go only with their own sentence, to a parser that takes them", () => {
  const decisions = [
    { label: "NP", from: 0, to: 2, keep: true },
    { label: "VP", from: 1, to: 1, keep: false },
  ];
  const narrowing = { sentence: "a b", start: "", words: ["a", "b"], decisions };
  const sent = (changes: object, hasOwnParser = false) =>
    Object.entries(parseOptions({ ...FIRST_QUERY, sentence: "a b", narrowing, ...changes }, hasOwnParser))
      .filter(([name]) => ["choices", "with", "without"].includes(name))
      .join(" ");
  assert.equal(sent({}), "choices,true with,NP:0-2 without,VP:1-1");
  assert.deepEqual([sent({ sentence: "a c" }), sent({ start: "NP" })], ["choices,true", "choices,true"]);
  assert.deepEqual(
    [sent({ parser: "transducer" }), sent({ parser: "augmented" }), sent({}, true)],
    ["", "", ""],
  );
});

test("a long phrase loses its middle, and an empty one shows where it is", () => {
  const words = [..."abcdefghijkl"];
  assert.deepEqual(excerpt({ label: "S", from: 1, to: 12 }, words), {
    before: "a",
    inside: "b c d e … i j k l",
    after: "",
  });
  assert.deepEqual(excerpt({ label: "S", from: 1, to: 1 }, words), { before: "a", inside: "ε", after: "b" });
});

test("words make no links or icons", () => {
  assert.equal(withoutLinks("[a](command:b)"), "[a] (command:b)");
  assert.equal(withoutIcons("$(bug) $ (x)"), "\\$(bug) $ (x)");
});

test("each new grammar has no diagnostic", () => {
  const folder = join(root, "editors/vscode/templates");
  const files = readdirSync(folder).map((name) => join(folder, name));
  const lines = execFileSync(required("PARATAX_SERVER"), ["check", "--format=json", ...files], {
    encoding: "utf8",
  });
  assert.deepEqual(
    lines
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).diagnostics),
    files.map(() => []),
  );
});
