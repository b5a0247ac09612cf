import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fixture } from "../fixtures.ts";
import { scenario } from "../scenario.ts";
import { eventually } from "../workbench.ts";
import { expectReadings, expectTexts, PARSE, press, typeSentence } from "./readings.ts";

const SAMPLE = "the boy knows the girl in the park on the hill";

scenario(
  "panel: readings and views are stepped through by keyboard, and a phrase leads to its rule",
  async (code) => {
    const { keyboard } = code.page;
    const marked = () =>
      code.readings
        .locator(".differs")
        .evaluateAll((all) => all.map((label) => label.getAttribute("data-node")));
    await code.open("flags.psg");
    await typeSentence(code, SAMPLE);
    await expectReadings(code, SAMPLE, "Reading 1 of 2");
    const first = await marked();
    assert.notDeepEqual(first, []);
    await keyboard.press("ArrowDown");
    await keyboard.press("n");
    await expectReadings(code, SAMPLE, "Reading 2 of 2");
    assert.notDeepEqual(await marked(), first);
    assert.equal(await code.readings.locator('[data-node="0"].differs').count(), 0);

    await keyboard.press("ArrowDown");
    await keyboard.press("ArrowRight");
    await expectTexts(code, "#caption", ["VP -> V NP"]);
    await keyboard.press("Enter");
    await code.status(/^Ln 5, /).waitFor();
    await code.readings.locator(".phrase", { hasText: "PP" }).first().click();
    await code.status(/^Ln 9, /).waitFor();

    const tree = await code.readings.locator("#picture").innerHTML();
    await press(code, "Affixed");
    await code.readings.locator(".affixed", { hasText: /^NP D the N boy VP V knows / }).waitFor();
    for (const key of ["3", "4"]) {
      await keyboard.press(key);
      await code.readings.locator("body[aria-busy=false] #picture svg").waitFor();
      await expectReadings(code, SAMPLE, "Reading 2 of 2");
    }
    assert.notEqual(await code.readings.locator("#picture").innerHTML(), tree);
    await code.readings.locator("#facts", { hasText: /Phrasing.*Degrees.*zigzag \d/ }).waitFor();
    await keyboard.press("1");
    await code.readings.locator("body[aria-busy=false]").waitFor();
  },
);

scenario("panel: the sample under the cursor, or the selection, is parsed", async (code) => {
  await code.open("flags.psg");
  await code.goTo(17, "%ok 2 : ".length + 1);
  await code.run(PARSE);
  await expectReadings(code, SAMPLE, "Reading 1 of 2");
  for (const _ of "the boy knows the girl") {
    await code.page.keyboard.press("Shift+ArrowRight");
  }
  await code.run(PARSE);
  await expectReadings(code, "the boy knows the girl", "1 reading");
});

scenario("panel: what is typed before the extension's first message comes is kept", async (code) => {
  // Holds that message back in the panel's frame, as a busy machine does, until something is typed.
  await code.page.addInitScript(() => {
    const listen = window.addEventListener.bind(window);
    const addEventListener = (type: string, listener: EventListener, options?: boolean) => {
      const hold = (event: MessageEvent) =>
        event.data?.type === "show" && event.data.name === "held.psg"
          ? document.addEventListener("input", () => listener(event), { once: true })
          : listener(event);
      listen(type, type === "message" ? (hold as EventListener) : listener, options);
    };
    Object.assign(window, { addEventListener });
  });
  writeFileSync(join(code.server.workspace, "held.psg"), fixture("owls.psg"));
  await code.open("held.psg");
  await code.run(PARSE);
  await code.readings.locator("#sentence").click();
  await code.page.keyboard.type("owls hoot");
  await expectReadings(code, "owls hoot", "1 reading");
});

scenario("panel: it says when the chart guided the transducer", async (code) => {
  const remark = code.readings.getByText("guided by the chart");
  await code.open("tangled.psg");
  await typeSentence(code, "a b");
  await remark.waitFor();
  await code.readings.locator("#parser").selectOption("Chart parser");
  await remark.waitFor({ state: "hidden" });
  await code.readings.locator("#parser").selectOption({ index: 0 });
  await remark.waitFor();
});

scenario("panel: readings beyond the first ten are fetched", async (code) => {
  const sentence = `${SAMPLE} in the park on the hill`;
  await code.open("flags.psg");
  await typeSentence(code, sentence);
  for (let reading = 1; reading <= 14; reading++) {
    await expectReadings(code, sentence, `Reading ${reading} of 14`);
    await press(code, "Next reading");
  }
  await expectReadings(code, sentence, "Reading 1 of 14");
});

scenario("panel: a failure is marked, and an unsaved edit mends it", async (code) => {
  await code.open("flags.psg");
  await typeSentence(code, "the 😀 knows the boy");
  await expectTexts(code, "mark", ["😀"]);
  await expectTexts(code, ".expected button", ["boy", "girl", "hill", "park"]);
  await expectTexts(code, ".piece .covered", ["the ", "😀 ", "knows the boy "]);
  await expectTexts(code, ".piece .label", ["D", "?", "VP"]);
  await code.screenshot("no-reading");

  await code.run("View: Focus First Editor Group");
  await code.goTo(18, 1);
  await code.page.keyboard.insertText("N -> '😀'");
  await expectReadings(code, "the 😀 knows the boy", "1 reading");
  assert.equal(readFileSync(join(code.server.workspace, "flags.psg"), "utf8"), fixture("flags.psg"));

  await code.readings.locator("#sentence").fill("the boy knows the");
  await press(code, "hill");
  await expectReadings(code, "the boy knows the hill", "1 reading");
});

scenario("panel: the transducer and a model are stepped through word by word", async (code) => {
  await code.open("flags.psg");
  await typeSentence(code, "the boy knows the girl");
  await code.readings.getByText("Step through").click();
  await expectTexts(code, "th", ["read", "write", "state"]);
  await press(code, "Next word");
  await code.page.keyboard.press(">");
  await expectTexts(code, "[aria-current=step] td:first-child", ["boy"]);
  await expectTexts(code, "#picture .word.unread", ["knows", "the", "girl"]);
  await code.screenshot("trace");

  await code.readings.locator("#parser").selectOption("Augmented finite parser");
  await expectTexts(code, "th", ["state", "read", "store"]);
  await press(code, "Next word");
  await expectTexts(code, "#step-words .read", ["the"]);

  await code.readings.locator("#parser").selectOption("Chart parser");
  await expectTexts(code, "th", ["from", "to", "production"]);
  await code.readings.locator("#parser").selectOption({ index: 0 });
  await expectTexts(code, "th", ["read", "write", "state"]);
  await code.readings.getByText("Step through").click();
  await expectTexts(code, "th", []);
});

scenario("panel: the incremental interpreter shows a meaning and its stack, and no tree", async (code) => {
  await code.open("owls.psg");
  await typeSentence(code, "owls hoot");
  await code.readings.locator("#parser").selectOption("Incremental interpreter");
  await expectTexts(code, "#facts dd", ["S(owls)(hoot)"]);
  await expectTexts(code, "#picture .word", []);
  await code.readings.getByText("Step through").click();
  await expectTexts(code, "th", ["op", "stack"]);
  await press(code, "Next word");
  await expectTexts(code, "[aria-current=step] td", ["shift", "{S, V, \\v. S(owls)(v)}\n{V, nil, hoot}"]);
  await expectTexts(code, "#step-words .read", ["owls", "hoot"]);
  await code.readings.getByText("Step through").click();
  await code.readings.locator("#parser").selectOption({ index: 0 });
});

scenario("panel: a reading is kept as a sample", async (code) => {
  await code.open("owls.psg");
  await typeSentence(code, "mice squeak");
  await expectReadings(code, "mice squeak", "1 reading");
  await press(code, "Keep this reading");
  await code.expectText(/^%tree \(S \(N mice\) \(V squeak\)\)$/m);
});

scenario("panel: hostile words stay text when drawn, copied and saved", async (code) => {
  const signs = "& $ % ] ` $(bug)";
  await code.open("hostile.psg");
  await code.hover(3, 10, "<script>");
  await code.page.keyboard.press("Escape");
  await typeSentence(code, "<b>x</b>");
  await expectTexts(code, "mark", ["<b>x</b>"]);
  for (const tag of ["<img/src=x/onerror=document.body.remove()>", "<script>"]) {
    await code.readings.locator("#sentence").fill(`${tag} ${signs}`);
    await expectReadings(code, `${tag} ${signs}`, "1 reading");
    assert.equal(await code.readings.locator("main :is(script, img, b)").count(), 0);
  }
  const isInlineScriptRun = await code.readings.locator("body").evaluate((body) => {
    body.append(
      Object.assign(document.createElement("script"), { text: "document.body.dataset.ran = 'yes'" }),
    );
    return "ran" in body.dataset;
  });
  assert.equal(isInlineScriptRun, false);

  await press(code, "Copy brackets");
  await eventually(async () =>
    assert.match(await code.clipboard(), /^\(S \(Tag <script>\) \(Signs & \$ % \] ` /),
  );
  await press(code, "Copy LaTeX");
  await eventually(async () => assert.match(await code.clipboard(), /^\\begin\{forest\}.*\\&.*\\%/s));
  await press(code, "Save as SVG");
  assert.match(await code.saveAs("hostile.svg"), /^<svg .*>&lt;script&gt;</s);
});
