// Gathers everything that the extension ships, but for the server, into dist/.
import { cp, rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import languages from "../languages.json" with { type: "json" };
import brackets from "./brackets.json" with { type: "json" };

await rm("dist", { recursive: true, force: true });
await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.cjs",
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});
await build({
  entryPoints: ["webview/main.ts"],
  outfile: "dist/panel.js",
  bundle: true,
  target: "chrome122",
});
for (const { id, lineComment, blockComment } of languages) {
  await cp(`../../syntax/${id}.tmLanguage.json`, `dist/${id}.tmLanguage.json`);
  const configuration = { comments: { lineComment, blockComment }, ...brackets };
  await writeFile(`dist/${id}.configuration.json`, JSON.stringify(configuration));
}
for (const licence of ["LICENSE-MIT", "LICENSE-APACHE"]) {
  await cp(`../../${licence}`, `dist/${licence}`);
}
