#!/usr/bin/env bash
# Tests the files that we ship in real editors and a real browser, which it installs first.
#
#   editors/test/run.sh [wasm] [web] [vscode] [neovim] [emacs]     all five by default
#   editors/test/run.sh screenshots                                takes the pictures in docs/images again
#
# With WHILE_LSP set to a server that is already built, that one is tested.
set -euo pipefail

[[ -z ${WHILE_LSP:-} ]] || WHILE_LSP=$(realpath -e "$WHILE_LSP")
cd "$(dirname "$0")/../.."
if [[ -z ${WHILE_LSP:-} ]]; then
  cargo build --locked --bin while-lsp
  target=$(cargo metadata --no-deps --format-version 1 | node -p 'JSON.parse(fs.readFileSync(0)).target_directory')
  WHILE_LSP=$target/debug/while-lsp
fi
export WHILE_LSP LC_ALL=C.UTF-8
export WHILE_LSP_EDITORS=${WHILE_LSP_EDITORS:-${XDG_CACHE_HOME:-$HOME/.cache}/while-lsp-editors}
editors/test/install-editors.sh

# Neovim and Emacs find the server on PATH, as they do for a user.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
ln -s "$WHILE_LSP" "$scratch/while-lsp"
export PATH="$scratch:$WHILE_LSP_EDITORS/bin:$PATH"

run_tests() { node --test --test-concurrency=1 --test-reporter=spec "$1"/test/*.test.mjs; }

(($#)) || set -- neovim emacs wasm web vscode
for editor; do
  echo "== $editor"
  case $editor in
  neovim)
    XDG_STATE_HOME=$scratch nvim --headless --clean -n -l editors/neovim/test.lua
    ;;
  emacs)
    emacs --batch -f package-initialize -l editors/emacs/test.el -f ert-run-tests-batch-and-exit
    ;;
  wasm)
    node editors/web/build.mjs
    run_tests editors/worker
    ;;
  web)
    node editors/web/build.mjs
    run_tests editors/web
    ;;
  vscode)
    node editors/vscode/install.mjs --pack-only
    run_tests editors/vscode
    ;;
  screenshots)
    node editors/vscode/install.mjs --pack-only
    node editors/vscode/test/screenshots.mjs docs/images
    node editors/web/build.mjs
    node editors/web/test/screenshots.mjs docs/images
    ;;
  *)
    echo "error: expected wasm, web, vscode, neovim, emacs or screenshots, not $editor" >&2
    exit 2
    ;;
  esac
done
