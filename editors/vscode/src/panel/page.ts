import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import * as vscode from "vscode";

/** Loads the panel's page. It holds no user's text, which reaches it only in messages. */
export function loadPage(webview: vscode.Webview, extension: vscode.Uri): void {
  const file = (path: string) => vscode.Uri.joinPath(extension, path);
  webview.options = {
    enableScripts: true,
    enableForms: false,
    localResourceRoots: [file("media"), file("dist")],
  };
  const nonce = randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  webview.html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="stylesheet" href="${webview.asWebviewUri(file("media/panel.css"))}">
<link rel="stylesheet" href="${webview.asWebviewUri(file("media/reading.css"))}">
<link rel="stylesheet" href="${webview.asWebviewUri(file("media/choices.css"))}">
</head>
<body>
${readFileSync(file("media/panel.html").fsPath, "utf8")}
<script nonce="${nonce}" src="${webview.asWebviewUri(file("dist/panel.js"))}"></script>
</body>
</html>`;
}
