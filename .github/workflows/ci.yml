name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # Linters, tests, the release for Linux and Windows, and its checks under qemu and Wine.
  release:
    runs-on: ubuntu-24.04
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the compatibility tests build earlier releases
      - run: git config --global --add safe.directory '*'
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: |
            25
            17
      # Java takes the home folder from the account, and the container's HOME differs from it.
      - run: HOME=/root .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist

  host:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {platform: linux-arm64, runner: ubuntu-24.04-arm}
          - {platform: macosx-arm64, runner: macos-15}
          - {platform: macosx-x86_64, runner: macos-15-intel}
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - run: ci/test cpp java
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: java/core/target/*-${{ matrix.platform }}.jar

  # The cross-built jars on the real thing.
  smoke:
    needs: release
    strategy:
      fail-fast: false
      matrix:
        runner: [windows-2025, ubuntu-24.04-arm]
        java: [17, 25]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
      - uses: actions/download-artifact@v4
        with:
          name: dist
          path: dist
      - run: ci/smoke
        shell: bash
