# This workflow has never run: it was written without access to GitHub's runners.
name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  servers:
    strategy:
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - run: node editors/scripts/portable.mjs --out servers
      - uses: actions/upload-artifact@v5
        with: { name: '${{ matrix.os }}', path: servers }

  release:
    needs: [test, servers]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v5
        with: { path: servers, merge-multiple: true }
      - run: editors/scripts/release.sh servers release
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes release/*
        env:
          GH_TOKEN: ${{ github.token }}
