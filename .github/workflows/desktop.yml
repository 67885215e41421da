name: Desktop

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  desktop:
    name: ${{ matrix.system }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        include:
          - system: Linux
            runner: ubuntu-24.04
            targets: --linux AppImage deb
            program: dist/linux-unpacked/holdfast
            display: xvfb-run --auto-servernum
          - system: macOS
            runner: macos-15
            targets: --mac
            program: dist/mac-arm64/Holdfast.app/Contents/MacOS/Holdfast
          - system: Windows
            runner: windows-2025
            targets: --win
            program: dist/win-unpacked/Holdfast.exe
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm

      # The Linux and Windows runners come with PostgreSQL, where the tests look for it.
      - name: Install PostgreSQL
        if: runner.os == 'macOS'
        run: |
          brew install postgresql@17
          echo "PGBIN=$(brew --prefix postgresql@17)/bin" >> "$GITHUB_ENV"
      - name: Let Chromium's sandbox start
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0

      - run: npm ci
      # With the binary there, `npm test` runs the end-to-end suite in it too.
      - name: Install Electron
        id: electron
        run: npx install-electron && test -f node_modules/electron/path.txt

      - name: Package
        run: npm run package -- ${{ matrix.targets }}
      - name: Try the packaged app
        run: ${{ matrix.display }} node test/package/launch-packaged.ts ${{ matrix.program }}
      - name: Test
        if: ${{ !cancelled() && steps.electron.outcome == 'success' }}
        run: ${{ matrix.display }} npm test

      - uses: actions/upload-artifact@v4
        with:
          name: holdfast-${{ matrix.system }}
          path: |
            dist/*.AppImage
            dist/*.deb
            dist/*.dmg
            dist/*.exe
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: test-results-${{ matrix.system }}
          path: test-results
          if-no-files-found: ignore

  command:
    name: The command, on Node 20
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: npm run test:install
