#!/usr/bin/env bash
# Makes the files of a release: an archive of each native server, the .vsix, and the playground.
#
#   editors/scripts/release.sh SERVERS OUT     SERVERS is a folder that portable.mjs has filled
set -euo pipefail

(($# == 2)) || { echo "usage: $0 SERVERS OUT" >&2 && exit 2; }
servers=$1 out=$2 editors=$(dirname "$0")/..
node "$editors/vscode/install.mjs" --pack-only --servers "$servers"
node "$editors/web/build.mjs"

mkdir -p "$out"
cp "$editors/vscode/while-lsp.vsix" "$out"
tar -czf "$out/while-playground.tar.gz" -C "$editors/web/dist" .
for folder in "$servers"/*; do
  # The way between two jobs of a workflow loses this permission.
  chmod +x "$folder"/while-lsp*
  tar -czf "$out/while-lsp-$(basename "$folder").tar.gz" -C "$folder" .
done
