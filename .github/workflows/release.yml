# Builds a prebuild on each platform, tries it there, and packs them all. A tag such as v1.2.3 also publishes.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  glibc:
    name: linux-x64 and linux-arm64
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: |
          apt-get update
          apt-get install -y --no-install-recommends ccache clang cmake g++-aarch64-linux-gnu qemu-user
          git config --global --add safe.directory '*'
      - run: npm ci --ignore-scripts
      - run: npm run check:platforms
      - uses: actions/upload-artifact@v4
        with:
          name: prebuilds-glibc
          path: prebuilds/**/*.node
          if-no-files-found: error

  musl:
    name: linux-${{ matrix.arch }} with musl
    strategy:
      fail-fast: false
      matrix:
        include:
          - { arch: x64, runner: ubuntu-24.04 }
          - { arch: arm64, runner: ubuntu-24.04-arm }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      # Not as the job's container, because actions do not run in Alpine on arm64.
      - run: |
          docker run --rm --volume "$PWD:/package" --workdir /package node:20-alpine sh -ec '
            apk add cmake g++ make
            npm ci --ignore-scripts
            npm run prebuild -- host
            npm run build:ts
            npm run smoke'
      - uses: actions/upload-artifact@v4
        with:
          name: prebuilds-musl-${{ matrix.arch }}
          path: prebuilds/**/*.node
          if-no-files-found: error

  desktop:
    name: ${{ matrix.platform }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: win32-x64, runner: windows-2022 }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci --ignore-scripts
      - run: npm run prebuild -- host
      - run: npm run build:ts
      - run: npm run smoke
      - uses: actions/upload-artifact@v4
        with:
          name: prebuilds-${{ matrix.platform }}
          path: prebuilds/**/*.node
          if-no-files-found: error

  package:
    needs: [glibc, musl, desktop]
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - uses: actions/download-artifact@v4
        with:
          pattern: prebuilds-*
          merge-multiple: true
          path: prebuilds
      - run: npm ci --ignore-scripts
      - run: npm run build:ts && npm run lint:package && npm run smoke && npm run check:projects
      # With its scripts, packing would replace the checked linux-x64 prebuild by one from this machine.
      - run: npm pack --ignore-scripts
      - uses: actions/upload-artifact@v4
        with:
          name: package
          path: '*.tgz'
      # npm must know this workflow as a trusted publisher of the package.
      - if: github.ref_type == 'tag'
        run: |
          npm pkg set repository="github:$GITHUB_REPOSITORY"
          test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
          npm publish --ignore-scripts
