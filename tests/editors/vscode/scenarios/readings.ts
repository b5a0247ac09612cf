// Steps that work the parse panel.
import assert from "node:assert/strict";
import { eventually, type Workbench } from "../workbench.ts";

export const PARSE = "Paratax: Parse Sentence";

export async function expectTexts(code: Workbench, selector: string, texts: string[]): Promise<void> {
  await eventually(async () =>
    assert.deepEqual(await code.readings.locator(selector).allTextContents(), texts),
  );
}

/** Waits until the panel has answered, with a tree of these words. */
export async function expectReadings(code: Workbench, words: string, summary: string): Promise<void> {
  await expectTexts(code, "body[aria-busy=false] #reading:not([hidden]) #picture .word", words.split(" "));
  await expectTexts(code, "#summary", [summary]);
}

/** With the cursor on no sample, the command leaves the keyboard in the sentence box. */
export async function typeSentence(code: Workbench, sentence: string): Promise<void> {
  await code.run(PARSE);
  const box = code.readings.locator("#sentence");
  await eventually(async () =>
    assert(await box.evaluate((input) => input.matches(":focus") && document.hasFocus())),
  );
  await code.page.keyboard.insertText(sentence);
}

export async function press(code: Workbench, button: string): Promise<void> {
  await code.readings.getByRole("button", { name: button, exact: true }).click();
}
