// Feature grammars.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scenario } from "../scenario.ts";
import { eventually } from "../workbench.ts";
import { expectReadings, expectTexts, press, typeSentence } from "./readings.ts";

scenario("features: a phrase shows its matrix, and the tree can show them all", async (code) => {
  const { keyboard } = code.page;
  await code.open("agreement.fcfg");
  await code.status("NLTK grammar").waitFor();
  await typeSentence(code, "owls slept");
  await expectReadings(code, "owls slept", "1 reading");
  await expectTexts(code, "#features bdi", ["S", "SEM", "sleep(owls)"]);
  await keyboard.press("ArrowDown");
  await keyboard.press("ArrowDown");
  const subject = ["NP", "AGR", "NUM", "pl", "PER", "3", "SEM", "owls"];
  await expectTexts(code, "#features bdi", subject);

  await keyboard.press("f");
  await code.readings.locator("#picture .features", { hasText: "<b>&" }).waitFor();
  await expectTexts(code, "#features bdi", subject);
  await code.screenshot("features");
  await code.readings.locator('[data-node="4"]').hover();
  await code.readings.locator("#features .value", { hasText: "<b>&" }).waitFor();
  await keyboard.press("f");
  await expectTexts(code, "#picture .features", []);

  await keyboard.press("5");
  await code.readings.locator(".featured", { hasText: "(S[SEM=<sleep(owls)>] (NP[" }).waitFor();
  await code.screenshot("featured");
  await press(code, "Copy brackets");
  await eventually(async () => assert.match(await code.clipboard(), /^\(S\[SEM=/));
  await press(code, "Tree");
  await expectReadings(code, "owls slept", "1 reading");
});

scenario("features: readings are told apart, and a clash leads to its rule", async (code) => {
  await code.open("agreement.fcfg");
  await typeSentence(code, "sheep slept");
  await expectReadings(code, "sheep slept", "Reading 1 of 2");
  await press(code, "Next reading");
  await code.readings.locator("#difference", { hasText: "NUM" }).waitFor();
  await expectTexts(code, "#picture .differs", ["NP", "N"]);
  await code.screenshot("feature-choices");
  await code.readings.locator("#choices li", { hasText: "NUM=" }).first().locator(".keep").click();
  await expectReadings(code, "sheep slept", "1 reading left");

  await code.readings.locator("#sentence").fill("owls hoots");
  await code.readings.locator("#clash").click();
  await code.status(/^Ln 2, /).waitFor();
  await code.screenshot("clash");
});

scenario("features: a new grammar works before it is saved, and a class may be unknown", async (code) => {
  await code.run("Paratax: New Grammar…");
  await code.pick("New grammar", "NLTK, with features");
  await code.status("finite · unambiguous").waitFor();
  await code.lens("1 reading").waitFor();
  const counting = "S -> A[N=?n] A[N=?n]\nA[N=[UP=?n]] -> 'a' A[N=?n]\nA[N=0] -> 'b'\n";
  writeFileSync(join(code.server.workspace, "counting.fcfg"), counting);
  await code.open("counting.fcfg");
  await code.status(/class unknown · /).waitFor();
});
