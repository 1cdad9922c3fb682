# Builds every prebuild on one Linux machine, tests each on its own system, and packs them. A tag such as v1.2.3 also
# publishes. docs/releasing.md says how to make the first publication, which this workflow cannot.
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
  prebuilds:
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
      - run: git config --global --add safe.directory '*'
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: npm ci --ignore-scripts
      - run: npm run prebuild
      - run: npm run check:platforms
      - uses: actions/upload-artifact@v4
        with:
          name: prebuilds
          path: prebuilds
          if-no-files-found: error

  suite:
    name: All tests on ${{ matrix.platform }}
    needs: prebuilds
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: darwin-arm64, runner: macos-latest }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: win32-x64, runner: windows-2022 }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm, tag: .glibc }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/download-artifact@v4
        with:
          name: prebuilds
          path: prebuilds
      - run: npm ci --ignore-scripts
      - name: Try the prebuild
        run: npm run build:ts && npm run smoke
      - name: Build from source with the system's compiler, and test that
        run: npm test
      - name: Test the prebuild
        # macOS would remember the signature of a file that is overwritten in place.
        run: |
          rm build/Release/fast_multipole.node
          cp prebuilds/${{ matrix.platform }}/fast-multipole${{ matrix.tag }}.node build/Release/fast_multipole.node
          npx vitest run

  alpine:
    name: Alpine on ${{ matrix.runner }}
    needs: prebuilds
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: prebuilds
          path: prebuilds
      # Not as the job's container, because actions do not run in Alpine on arm64.
      - run: |
          docker run --rm --volume "$PWD:/package" --workdir /package node:20-alpine sh -ec '
            npm ci --ignore-scripts
            npm run build:ts
            npm run smoke'

  package:
    needs: [suite, alpine]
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
          name: prebuilds
          path: prebuilds
      - run: npm ci --ignore-scripts
      # Trusted publishing compares this field with the repository.
      - run: npm pkg set repository="github:$GITHUB_REPOSITORY"
      - run: npm run build:ts && npm run lint:package && npm run smoke && npm run check:projects
      - run: npm run prepublishOnly && npm pack
      - uses: actions/upload-artifact@v4
        with:
          name: package
          path: '*.tgz'
      - if: github.ref_type == 'tag'
        run: npm publish
