name: Test and build

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu that Qt runs on, since a build needs the glibc that made it.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          # pip cannot install from a shallow clone.
          fetch-depth: 0
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"

      - name: Test, lint, build, and drive the executable
        if: runner.os == 'Linux'
        run: |
          sudo git config --system --add safe.directory '*'
          sudo env "PATH=$PATH" "LD_LIBRARY_PATH=$LD_LIBRARY_PATH" bash .ci/run

      - name: Test, build, and smoke-test the executables
        if: runner.os != 'Linux'
        run: |
          python run.py test -n auto
          python run.py build
          python run.py test tests/release

      - uses: actions/upload-artifact@v4
        with:
          name: hsgui-${{ runner.os }}
          path: dist/hsgui-*
          if-no-files-found: error
