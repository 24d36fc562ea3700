# The README's two commands, on the systems that .ci/run does not reach.
name: README

on: [push, pull_request]

permissions:
  contents: read

jobs:
  install-and-test:
    strategy:
      fail-fast: false
      matrix:
        # macos-latest is on ARM.
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - run: cargo install --locked --path .
      # Without the flag, a failure in the command's tests would hide the library's.
      - run: cargo test --no-fail-fast
