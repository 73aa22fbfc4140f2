name: Run the checks

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0  # the tests of an upgrade run the released commits
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: bash .ci/run
