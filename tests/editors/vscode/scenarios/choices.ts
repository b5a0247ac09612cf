// Choosing among readings in the parse panel.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scenario } from "../scenario.ts";
import type { Workbench } from "../workbench.ts";
import { expectReadings, expectTexts, press, typeSentence } from "./readings.ts";

const SENTENCE = "the boy knows the girl in the park on the hill in the park";

function choice(code: Workbench, phrase: string) {
  return code.readings.locator("#choices li", { hasText: phrase });
}

scenario("choices: clicks lead to one reading, which is kept as a sample", async (code) => {
  await code.open("flags.psg");
  await typeSentence(code, SENTENCE);
  await expectReadings(code, SENTENCE, "Reading 1 of 5");
  await choice(code, "[NP the girl in the park]").getByRole("button", { name: "Rule out 3 left" }).click();
  await expectReadings(code, SENTENCE, "Reading 1 of 3 left");
  await choice(code, "[NP the park on the hill]").getByRole("button", { name: "Keep 2 left" }).click();
  await expectReadings(code, SENTENCE, "Reading 1 of 2 left");
  await code.screenshot("choices");
  await press(code, "Undo the choice of NP:3-8");
  await expectTexts(code, "#decisions .held", ["the park on the hill"]);
  await choice(code, "[NP the girl in the park on the hill]")
    .getByRole("button", { name: "Keep 1 left" })
    .click();
  await expectReadings(code, SENTENCE, "1 reading left");
  await press(code, "Keep as a sample");
  await code.readings.locator("#done", { hasText: "Added a sample" }).waitFor();
  await code.run("View: Focus First Editor Group");
  await code.expectText(/^%tree \(S .*\(NP \(NP \(NP \(D the\) \(N girl\)\) \(PP \(P in\) \(NP \(NP /m);
});

scenario("choices: keys make and undo them, and they outlast a view, a slip and an edit", async (code) => {
  const { keyboard } = code.page;
  const current = code.readings.locator("#choices [aria-current]");
  const left = async (button: string) =>
    `Reading 1 of ${await current.locator(`${button} span`).innerText()}`;
  await code.open("flags.psg");
  await typeSentence(code, SENTENCE);
  await expectReadings(code, SENTENCE, "Reading 1 of 5");
  await keyboard.press("ArrowDown");
  const kept = await left(".keep");
  await keyboard.press("y");
  await expectReadings(code, SENTENCE, kept);
  await keyboard.press("u");
  await expectReadings(code, SENTENCE, "Reading 1 of 5");

  const second = await code.readings.locator("#choices .held").nth(1).innerText();
  await keyboard.press("c");
  await keyboard.press("ArrowDown");
  assert.equal((await code.readings.locator("#picture .word.inside").allTextContents()).join(" "), second);
  const ruledOut = await left(".rule-out");
  await keyboard.press("x");
  await expectReadings(code, SENTENCE, ruledOut);
  await expectTexts(code, "#decisions .held", [second]);

  await keyboard.press("2");
  await code.readings.locator("body[aria-busy=false] .affixed").waitFor();
  await expectTexts(code, "#summary", [ruledOut]);
  await keyboard.press("1");
  await code.readings.locator("#sentence").fill("the boy knows the girl");
  await expectReadings(code, "the boy knows the girl", "1 reading");
  await code.readings.locator("#sentence").fill(SENTENCE);
  await expectReadings(code, SENTENCE, ruledOut);

  await code.run("View: Focus First Editor Group");
  await code.goTo(18, 1);
  await keyboard.insertText("S -> NP V NP");
  await expectReadings(code, SENTENCE, "Reading 1 of 6 left");
  await press(code, "Undo all");
  await expectReadings(code, SENTENCE, "Reading 1 of 10");
});

scenario("choices: they are undone when the grammar splits the sentence differently", async (code) => {
  writeFileSync(join(code.server.workspace, "split.psg"), "S -> S S | 'a' | '!'\n");
  await code.open("split.psg");
  await typeSentence(code, "a a a a!");
  await expectReadings(code, "a a a a !", "Reading 1 of 14");
  await code.readings.locator("#choices .keep").first().click();
  await code.readings.locator("#summary", { hasText: "left" }).waitFor();
  await code.run("View: Focus First Editor Group");
  await code.goTo(2, 1);
  await code.page.keyboard.insertText("S -> 'a!'");
  await expectReadings(code, "a a a a!", "Reading 1 of 5");
  await code.readings.locator("#done", { hasText: "your choices were undone" }).waitFor();
});
