// Every scenario shares one VS Code, since starting it is the slow part.
import { after, test } from "node:test";
import { Workbench } from "./workbench.ts";

let running: Workbench | undefined;

after(() => running?.stop());

type Body = (code: Workbench) => Promise<void>;

export function scenario(name: string, body: Body): void {
  test(name, () => run(name, body));
}

async function run(name: string, body: Body): Promise<void> {
  const isFirst = !running;
  running ??= await Workbench.start();
  const code = running;
  try {
    if (isFirst) {
      await code.logIn();
    }
    await body(code);
  } catch (error) {
    await code.screenshot(`failed-${name.replace(/\W+/g, "-")}`);
    await discard();
    throw error;
  }
  // A VS Code that cannot be tidied is replaced, so that the next scenario starts clean.
  await code.tidy().catch(discard);
}

async function discard(): Promise<void> {
  const code = running;
  running = undefined;
  await code?.stop();
}
