import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scenario } from "../scenario.ts";
import { eventually } from "../workbench.ts";
import { expectReadings } from "./readings.ts";

const CHECK = "Paratax: Check Ambiguity Thoroughly";

scenario("a thorough check can be cancelled, and otherwise gives its verdict", async (code) => {
  const toasts = code.page.locator(".notification-toast");
  await code.open("slow.psg");
  await code.run(CHECK);
  await toasts.filter({ hasText: "Checking ambiguity" }).getByRole("button", { name: "Cancel" }).click();

  await code.open("weighted.cfg");
  await code.status("NLTK grammar").waitFor();
  await code.run(CHECK);
  await toasts.filter({ hasText: "Verdict on weighted.cfg: unambiguous. No sentence" }).waitFor();
  assert.equal(await toasts.filter({ hasText: /slow\.psg|Paratax: / }).count(), 0);
  await code.screenshot("verdict");
});

scenario("a new grammar works at once, and takes a snippet", async (code) => {
  await code.run("Paratax: New Grammar…");
  await code.pick("New grammar", "Phrase-structure rules");
  await code.status("finite-state · unambiguous").waitFor();
  await code.page.keyboard.press("Control+End");
  await code.run("Snippets: Insert Snippet");
  await code.page.locator(".quick-input-list").getByText("words", { exact: true }).click();
  await code.expectText(/N -> 'cat' \| 'dog'/);
});

scenario("sentences are generated", async (code) => {
  await code.open("owls.psg");
  await code.run("Paratax: Generate Sentences…");
  await code.pick("Generate sentences", "Shortest first");
  await code.answer("How many sentences?", "4");
  await code.expectText(/^mice squeak$/m);
});

scenario("a transducer is exported with its symbols", async (code) => {
  await code.open("owls.psg");
  await code.run("Paratax: Export Grammar…");
  await code.pick("Export as", "OpenFst");
  await code.pick("Limit center-embedding by", "Depth");
  await code.answer("The largest depth to keep", "1");
  assert.match(await code.saveAs("owls.att"), /^\d+\s\d+\ssqueak\s/m);
  assert.match(await code.saveAs("owls.syms"), /^<eps>\s0$/m);
  await code.toast("Saved owls.att.").waitFor();
});

scenario("lenses: they come although the keyboard leaves the editor at once", async (code) => {
  await code.open("owls.psg");
  await code.lens("1 reading").first().waitFor();
  await code.page.keyboard.press("Control+End");
  await code.page.keyboard.insertText("S -> S S\n%ok owls hoot owls hoot owls hoot");
  await code.page.keyboard.press("F1");
  await code.lens("2 readings").waitFor();
});

scenario("examples come from the hover and a code action", async (code) => {
  await code.open("owls.psg");
  await code.lens("1 reading").first().waitFor();
  assert.equal(await code.lens("Examples").count(), 0);
  await code.hover(2, 1, "owls");
  await code.page.locator(".monaco-hover:visible a", { hasText: /examples/i }).click();
  await code.pick("Examples of N", "mice");
  await expectReadings(code, "mice", "1 reading");

  await code.run("View: Focus First Editor Group");
  await code.goTo(3, 1);
  await code.run("Quick Fix...");
  await code.page.locator(".action-widget .monaco-list-row.focused", { hasText: /examples/i }).waitFor();
  await code.page.keyboard.press("Enter");
  await code.pick("Examples of V", "hoot");
  await expectReadings(code, "hoot", "1 reading");
});

scenario("lenses: they open a sample's readings, and by a setting a rule's examples", async (code) => {
  code.server.configure({ "paratax.exampleLenses": true });
  await code.open("flags.psg");
  await code.lens("2 readings").click();
  await expectReadings(code, "the boy knows the girl in the park on the hill", "Reading 1 of 2");
  writeFileSync(join(code.server.workspace, "verbs.psg"), "V -> 'hoot' | 'squeak'\n");
  await code.open("verbs.psg");
  const lenses = code.lens("Examples");
  await lenses.click();
  await code.pick("Examples of V", "squeak");
  await expectReadings(code, "squeak", "1 reading");
  code.server.configure({});
  await eventually(async () => assert.equal(await lenses.count(), 0));
});
