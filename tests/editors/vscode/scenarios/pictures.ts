// Screenshots of trees, and with UPDATE_EXPECT=1 the README's picture.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../fixtures.ts";
import { scenario } from "../scenario.ts";
import { expectReadings, PARSE, typeSentence } from "./readings.ts";

const TREES = [
  { name: "3-words", file: "english.psg", words: "the owl slept", summary: "1 reading" },
  {
    name: "25-words",
    file: "english.psg",
    words:
      "when the very old farmer left , the child 's friend said that the dog chased the cat that caught the rat in the barn",
    summary: "Reading 1 of 5",
  },
  { name: "chinese", file: "chinese.psg", words: "我 看见 咬死了 猎人 的 狗", summary: "1 reading" },
];

scenario("pictures: trees follow the colour theme", async (code) => {
  for (const { name, file, words, summary } of TREES) {
    await code.open(file);
    await typeSentence(code, words);
    await expectReadings(code, words, summary);
    await code.run("View: Toggle Primary Side Bar Visibility");
    const colours = new Set();
    for (const theme of ["Dark", "Light"] as const) {
      await code.setTheme(theme);
      const word = code.readings.locator("#picture .word").first();
      colours.add(await word.evaluate((text) => getComputedStyle(text).fill));
      await code.screenshot(`${name}-${theme.toLowerCase()}`);
    }
    assert.equal(colours.size, 2);
    await code.tidy();
  }
});

scenario("pictures: the README's", async (code) => {
  await code.open("english.psg");
  const lines = readFileSync(join(root, "examples/english.psg"), "utf8").split("\n");
  await code.goTo(lines.findIndex((line) => line.endsWith("the man with the telescope on the hill.")) + 1, 1);
  await code.run(PARSE);
  const words = "the girl saw the man with the telescope on the hill";
  await expectReadings(code, words, "Reading 1 of 5");
  await code.readings.locator("#choices .rule-out").first().click();
  await code.readings.locator("#summary", { hasText: "left" }).waitFor();
  await code.setTheme("Light");
  await code.run("View: Toggle Primary Side Bar Visibility");
  await code.page.setViewportSize({ width: 1400, height: 850 });
  await code.run("View: Focus First Editor Group");
  await code.goTo(27, 1);
  await code.status("center-embedding · ambiguous").waitFor();
  await code.screenshot("readme");
  if (process.env.UPDATE_EXPECT === "1") {
    await code.page.screenshot({ path: join(root, "docs/pictures/vscode.png"), animations: "disabled" });
  }
  await code.page.setViewportSize({ width: 1400, height: 900 });
  code.server.configure({});
});
