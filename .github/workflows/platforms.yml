name: Platforms

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  system:
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
        node: ['20', 'lts/*']
    steps:
      - uses: actions/checkout@v7
        with:
          # The bookshops of earlier releases come from the history.
          fetch-depth: 0
      - uses: actions/setup-node@v7
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      # As in a fresh clone, this installs and builds first.
      - run: npm start
      - run: npm test
        if: ${{ !cancelled() }}
      - run: npm run test:platforms
        if: ${{ !cancelled() }}
      - name: Run the bookshops of earlier releases
        if: ${{ !cancelled() && runner.os == 'Linux' }}
        run: npm run test:services -- tests/bookshop/released
      - name: Run the bookshop on Postgres in Docker
        if: ${{ !cancelled() && runner.os == 'Linux' }}
        run: npm start
        env:
          STAGES_POSTGRES: container
      - name: Test containers on Docker
        if: ${{ !cancelled() && runner.os == 'Linux' }}
        run: |
          docker pull "$STAGES_TEST_BUSYBOX_IMAGE"
          npm run test:services -- tests/services/container
        env:
          STAGES_TEST_BUSYBOX_IMAGE: busybox:stable
          # These tests check that we remove every container ourselves.
          TESTCONTAINERS_RYUK_DISABLED: 'true'
      - uses: actions/upload-artifact@v7
        if: ${{ failure() }}
        with:
          name: results-${{ strategy.job-index }}-${{ github.run_attempt }}
          path: stages-report
          retention-days: 7
