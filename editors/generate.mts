// Rewrites what the plug-ins cannot read from languages.json as they run: node editors/generate.mts [--check]
// With --check it writes nothing, and fails if a file is stale.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { EVIDENCE, LANGUAGES, type Language } from "./vscode/src/languages.ts";

const EDITOR_DEFAULTS = {
  "editor.unicodeHighlight.ambiguousCharacters": false,
  "editor.inlayHints.maximumLength": 0,
  "editor.inlayHints.padding": true,
  "editor.wordBasedSuggestions": "off",
};
const LUA_NOTICE = "-- Written by editors/generate.mts from editors/languages.json.";
/** They hold one file for each language, and nothing else. */
const NEOVIM_FOLDERS = ["nvim/ftplugin", "nvim/syntax"];

function read(path: string): string {
  return readFileSync(path, "utf8").replaceAll("\r\n", "\n");
}

function faults({ id, endings, sharedEndings = {}, header, templates = {} }: Language): string[] {
  const files = [`../syntax/${id}.tmLanguage.json`, `../syntax/${id}.vim`];
  files.push(...Object.keys(templates).map((ending) => `vscode/templates/grammar.${ending}`));
  const found = files.filter((file) => !existsSync(file)).map((file) => `there is no ${file}`);
  for (const [ending, evidence] of Object.entries(sharedEndings)) {
    if (!endings.includes(ending)) {
      found.push(`the shared ending ${ending} is not among its endings`);
    }
    if (!EVIDENCE.some((known) => known === evidence)) {
      found.push(`the evidence for ${ending} must be one of ${EVIDENCE.join(", ")}`);
    }
    if (evidence === "header" && !header) {
      found.push("it has no header");
    }
  }
  return found.map((fault) => `${id}: ${fault}`);
}

/** The endings that tell the language with no look at the text. */
function ownEndings({ endings, sharedEndings = {} }: Language): string[] {
  return endings.filter((ending) => !sharedEndings[ending]);
}

function declaration(language: Language): object {
  const { id, name, endings, saveAs } = language;
  const extensions = [...(saveAs ? [saveAs] : []), ...ownEndings(language)].map((ending) => `.${ending}`);
  // With no ending of its own, one whole name gives Save As something to offer.
  const files = extensions.length > 0 ? { extensions } : { filenames: [`untitled.${endings[0]}`] };
  return { id, aliases: [name], ...files, configuration: `dist/${id}.configuration.json` };
}

function vscodeManifest(): string {
  const ids = LANGUAGES.map(({ id }) => id);
  const conditions = /(?<=LangId =~ \/\^\()[^)]*/g;
  const manifest = JSON.parse(read("vscode/package.json").replace(conditions, ids.join("|")));
  manifest.activationEvents = [
    // VS Code takes a .cfg file for `properties`.
    ...[...ids, "properties"].map((id) => `onLanguage:${id}`),
    ...manifest.activationEvents.filter((event: string) => !event.startsWith("onLanguage:")),
  ];
  Object.assign(manifest.contributes, {
    languages: LANGUAGES.map(declaration),
    grammars: ids.map((id) => ({
      language: id,
      scopeName: JSON.parse(read(`../syntax/${id}.tmLanguage.json`)).scopeName,
      path: `dist/${id}.tmLanguage.json`,
    })),
    configurationDefaults: Object.fromEntries(ids.map((id) => [`[${id}]`, EDITOR_DEFAULTS])),
    snippets: ids
      .map((id) => ({ language: id, path: `snippets/${id}.json` }))
      .filter(({ path }) => existsSync(`vscode/${path}`)),
  });
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

function lua(value: string | object): string {
  if (typeof value === "string") {
    return `'${value.replace(/['\\]/g, "\\$&")}'`;
  }
  const fields = Object.entries(value)
    .filter(([, field]) => field !== undefined)
    .map(([key, field]) => (Array.isArray(value) ? lua(field) : `${key} = ${lua(field)}`));
  return fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
}

function luaFile(...lines: string[]): string {
  return [LUA_NOTICE, ...lines, ""].join("\n");
}

function neovimLanguages(): string {
  const rows = LANGUAGES.map((language) => {
    const { id, sharedEndings = {}, header } = language;
    return `  ${lua({ id, own_endings: ownEndings(language), shared_endings: sharedEndings, header })},`;
  });
  return luaFile("return {", ...rows, "}");
}

/** Each generated file, with the text that it should have. */
function generated(): Map<string, string> {
  const files = new Map([
    ["vscode/package.json", vscodeManifest()],
    ["nvim/lua/paratax/languages.lua", neovimLanguages()],
  ]);
  for (const { id, lineComment } of LANGUAGES) {
    const highlighting = `require('paratax.clone').path('syntax/${id}.vim')`;
    files.set(`nvim/ftplugin/${id}.lua`, luaFile(`require('paratax.buffer').set_up(${lua(lineComment)})`));
    files.set(`nvim/syntax/${id}.lua`, luaFile(`vim.cmd.source(vim.fn.fnameescape(${highlighting}))`));
  }
  return files;
}

function failOn(problems: string[], advice: string): void {
  if (problems.length > 0) {
    console.error([...problems, advice].join("\n"));
    process.exit(1);
  }
}

const { values } = parseArgs({ options: { check: { type: "boolean" } } });
process.chdir(import.meta.dirname);
failOn(LANGUAGES.flatMap(faults), "Mend editors/languages.json, or add what it needs.");

const files = generated();
const stale = [...files].filter(([path, text]) => !existsSync(path) || read(path) !== text);
const present = NEOVIM_FOLDERS.flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));
const leftOver = present.filter((path) => path.endsWith(".lua") && !files.has(path));
if (values.check) {
  const paths = [...stale.map(([path]) => path), ...leftOver];
  failOn(
    paths.map((path) => `editors/${path} is stale`),
    "Run: node editors/generate.mts",
  );
} else {
  for (const [path, text] of stale) {
    writeFileSync(path, text);
  }
  for (const path of leftOver) {
    rmSync(path);
  }
}
