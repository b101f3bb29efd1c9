name: Nightly acceptance

on:
  schedule:
    - cron: '17 2 * * *'
  workflow_dispatch:

permissions:
  contents: read

# Two runs at once would each extend their own copy of the history.
concurrency: nightly-acceptance

jobs:
  scenarios:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: lts/*
          cache: npm
      - run: npm ci
      - run: npx playwright install --with-deps chromium
      # The migrated databases of postgres({ cache }). It comes after npm ci, which empties node_modules.
      - uses: actions/cache/restore@v4
        with:
          path: node_modules/.cache/playwright-stages
          key: stages-databases-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: stages-databases-
      # balanceShards needs the same history on every shard. The run keeps it, for a shard that is run again later.
      - uses: actions/cache/restore@v4
        with:
          path: stages-report/history.json
          key: stages-plan-${{ github.run_id }}
          restore-keys: stages-history-
      - uses: actions/cache/save@v4
        if: ${{ hashFiles('stages-report/history.json') != '' }}
        with:
          path: stages-report/history.json
          key: stages-plan-${{ github.run_id }}
      - name: Run this shard
        run: npx playwright test --config playwright.config.ts --shard ${{ matrix.shard }}/${{ strategy.job-total }} --reporter dot,blob
      # Saved after failed scenarios too, by whichever shard comes first.
      - uses: actions/cache/save@v4
        if: ${{ !cancelled() && hashFiles('node_modules/.cache/playwright-stages/**') != '' }}
        with:
          path: node_modules/.cache/playwright-stages
          key: stages-databases-${{ github.run_id }}-${{ github.run_attempt }}
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: blob-report-${{ matrix.shard }}
          path: blob-report
          overwrite: true
          retention-days: 1

  report:
    needs: scenarios
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: lts/*
          cache: npm
      - run: npm ci
      - uses: actions/download-artifact@v5
        with:
          pattern: blob-report-*
          merge-multiple: true
          path: all-blob-reports
      # A cache entry never changes, so each run saves a new one and restores the latest.
      - uses: actions/cache@v4
        with:
          path: stages-report/history.json
          key: stages-history-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: stages-history-
      - name: Merge the shards
        run: npx playwright merge-reports --reporter playwright-stages/reporter all-blob-reports
      # A merge that lacks a shard fails, and its report says which.
      - name: Write the job summary
        if: ${{ !cancelled() }}
        run: npx playwright-stages report --format summary --stdout > "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: stages-report
          path: stages-report
          overwrite: true
          retention-days: 30
