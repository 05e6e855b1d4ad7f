# A tag such as v1.2.3 makes a draft release with the self-contained bundles. Run by hand, it only builds them.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        # Each holds the Node and the bytecode of its own system, so none can be built on another.
        include:
          - { system: linux-x64, runner: ubuntu-24.04 }
          - { system: linux-arm64, runner: ubuntu-24.04-arm }
          - { system: darwin-x64, runner: macos-15-intel }
          - { system: darwin-arm64, runner: macos-15 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          # Node 24 needs macOS 13.5, and 22 runs from macOS 11 on.
          node-version: ${{ startsWith(matrix.system, 'darwin') && 22 || 24 }}
      - name: Check that the tag names this version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: npm run bundle -- --out release
      - name: Try the archive
        env:
          SYSTEM: ${{ matrix.system }}
        run: |
          tar -xzf release/ghostline-*-"$SYSTEM".tar.gz -C "$RUNNER_TEMP"
          cd "$RUNNER_TEMP"/ghostline-*/
          env -i HOME="$RUNNER_TEMP" PATH=/usr/bin:/bin bin/ghostline complete -- 'git chec' | grep checkout
          libexec/ghostline -e 'process.dlopen({ exports: {} }, process.argv[1])' "$PWD/dist/native/$SYSTEM/pty.node"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: release/
          compression-level: 0
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: bundle
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum ghostline-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" ghostline-* SHA256SUMS --draft --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
