// Which files are grammars, and what is shown on them.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fixture } from "../fixtures.ts";
import { scenario } from "../scenario.ts";
import { eventually } from "../workbench.ts";

scenario("a .cfg grammar is claimed, and setup.cfg is left alone", async (code) => {
  writeFileSync(join(code.server.workspace, "new.cfg"), "");
  await code.open("weighted.cfg");
  await code.status("NLTK grammar").waitFor();
  await code.expectProblem("unreachable", 6);

  // The extension is running by now, and sees files in the order that they open.
  await code.open("setup.cfg");
  await code.open("new.cfg");
  await code.page.keyboard.type("S -> Missing");
  await code.expectProblem("undefined", 1);
  await code.run("File: Revert File");
  await code.open("setup.cfg");
  await code.status("Properties").waitFor();
});

scenario("a .gram file with the JSGF header is claimed", async (code) => {
  await code.open("orders.gram");
  await code.status("JSGF grammar").waitFor();
  await code.expectProblem("left-recursion", 3);
});

scenario("a .bnf grammar is claimed, and a file in another notation is left alone", async (code) => {
  const { foreign, ours } = JSON.parse(fixture("notations.json"));
  const shown = { "kit.bnf": "Plain Text", "list.bnf": "BNF grammar", "table.pcfg": "Plain Text" };
  for (const [name, language] of Object.entries(shown)) {
    const { text } = [...foreign, ...ours].find((each) => each.name === name);
    writeFileSync(join(code.server.workspace, name), text);
    await code.open(name);
    await code.status(language).waitFor();
  }
  // The extension sees files in the order that they open, so it has seen this one.
  await code.open("list.bnf");
  await code.status("BNF grammar").waitFor();
  await code.open("kit.bnf");
  await code.status("Plain Text").waitFor();
});

scenario("the status bar gives no class to a grammar that was not all read", async (code) => {
  await code.open("owls.psg");
  await code.status("finite · unambiguous").waitFor();
  await code.page.keyboard.insertText("S -> ( S\n");
  await code.status("incomplete · ambiguity unknown").waitFor();
});

scenario("flags that are not findings are hints, unless all are asked for", async (code) => {
  const hints = code.page.locator(".editor-instance .squiggly-hint");
  await code.open("english.psg");
  await code.status("center-embedding · ambiguous").waitFor();
  await hints.first().waitFor();
  code.server.configure({ "paratax.showAll": true });
  await eventually(async () => assert.equal(await hints.count(), 0));
  code.server.configure({});
  await hints.first().waitFor();
});

scenario("recursion and ambiguity are flagged on their rules", async (code) => {
  await code.open("flags.psg");
  await code.status("Phrase-structure grammar").waitFor();
  await code.expectProblem("center-embedding", 3);
  await code.expectProblem("left-recursion", 8);
  await code.expectProblem("right-recursion", 2);
  await code.expectProblem("ambiguous", 8);
  await code.status("center-embedding · ambiguous").waitFor();
  await code.screenshot("flags");
});

scenario("a grammar is highlighted", async (code) => {
  await code.open("flags.psg");
  await code.page.waitForFunction(() => {
    const line = [...document.querySelectorAll(".view-line")].find((each) =>
      each.textContent?.includes("'that'"),
    );
    const colours = [...(line?.querySelectorAll("span > span") ?? [])].map(
      (token) => getComputedStyle(token).color,
    );
    return new Set(colours).size >= 3;
  });
});

scenario("hover explains an affix and a readjustment", async (code) => {
  await code.open("flags.psg");
  await code.hover(8, 5, "postfix");
  await code.hover(6, 5, "embedded-sentence");
  await code.screenshot("hover");
});

scenario("a line is commented out with its own language's sign", async (code) => {
  for (const { file, language, commented } of [
    { file: "owls.psg", language: "Phrase-structure grammar", commented: /^# S -> / },
    { file: "orders.gram", language: "JSGF grammar", commented: /^\/\/ #JSGF/ },
  ]) {
    await code.open(file);
    await code.status(language).waitFor();
    await code.goTo(1, 1);
    await code.run("Toggle Line Comment");
    await code.expectText(commented);
    await code.run("File: Revert File");
  }
});
