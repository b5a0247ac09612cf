#!/usr/bin/env bash
# The linter, formatter and type checker, on the VS Code extension and its tests.
# It also fails if either plug-in is out of step with editors/languages.json.
source "$(dirname "$0")/../lib.sh"

need_npm_packages editors/vscode
need_npm_packages tests/editors/vscode
PATH=$root/editors/vscode/node_modules/.bin:$PATH

node editors/generate.mts --check
biome ci --error-on-warnings --colors=off
tsc --project editors/vscode
tsc --project editors/vscode/webview
tsc --project tests/editors/vscode
