name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # What a plugin's author does, with each system's own hosts and installer tools.
  system:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - name: Keep line endings as they are
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - name: Install the validators
        run: bash templates/github/install-validators.sh
      - name: Install Inno Setup
        if: runner.os == 'Windows'
        run: choco upgrade innosetup --yes --no-progress

      - name: Create, install, validate and package three plugins
        env:
          INSTALLER: ${{ runner.os == 'Windows' && 'exe' || runner.os == 'macOS' && 'pkg' || 'tar,deb' }}
        run: |
          truce() { node "$GITHUB_WORKSPACE/bin/truce.js" "$@"; }
          cd "$RUNNER_TEMP"
          truce new studio --workspace gain keys shift --type:keys=instrument --type:shift=midi
          cd studio
          truce install
          truce validate --clap --pluginval
          truce uninstall --yes
          truce package --installer "$INSTALLER" --no-sign
      - name: Run an installer
        working-directory: ${{ runner.temp }}/studio/target/dist
        run: |
          case $RUNNER_OS in
          Linux)
            sudo dpkg --install gain-*.deb
            test -f /usr/lib/clap/Gain.clap
            ;;
          Windows)
            MSYS_NO_PATHCONV=1 ./gain-0.1.0-windows.exe /VERYSILENT /SUPPRESSMSGBOXES /ALLUSERS
            test -f "/c/Program Files/Common Files/CLAP/Gain.clap"
            ;;
          macOS)
            sudo installer -pkg gain-0.1.0-macos.pkg -target /
            codesign --verify --strict /Library/Audio/Plug-Ins/CLAP/Gain.clap
            ;;
          esac
      - run: npm test

  # The whole suite, with the outside hosts, wine and qemu.
  debian:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-go@v5
        with:
          go-version: stable
          cache: false
      - name: Install pip
        run: apt-get update && apt-get install -y python3-pip python3-venv
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE" && bash .ci/run && bash .ci/long
