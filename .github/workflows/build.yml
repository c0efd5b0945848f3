name: Test and package

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm run setup
      - name: Download Electron
        run: node node_modules/electron/install.js
      - name: Test, with real Electron on a virtual display
        if: runner.os == 'Linux'
        # Ubuntu forbids an unpackaged Electron the namespaces that its sandbox needs.
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          xvfb-run --auto-servernum bash .ci/run
        env:
          REQUIRE_ELECTRON: 1
      - name: Test, with real Electron
        if: runner.os != 'Linux'
        run: npm test
        env:
          REQUIRE_ELECTRON: 1
      - name: Build the installers
        # A .deb must name a home page, and only the host knows the repository's.
        run: npm run package -- --config.extraMetadata.homepage=${{ github.server_url }}/${{ github.repository }}
        shell: bash
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: false
      - uses: actions/upload-artifact@v4
        with:
          name: installers-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.deb
            release/*.AppImage
            release/*.dmg
            release/*.exe
