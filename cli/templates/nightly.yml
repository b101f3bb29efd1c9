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
  # balanceShards needs the same history on every shard, also on one that is run again days later.
  history:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/cache/restore@v6
        with:
          path: stages-report/history.json
          key: stages-history-${{ github.run_id }}
          restore-keys: stages-history-
      # The first night has no history, and an artifact cannot be empty.
      - run: mkdir -p stages-report && date > stages-report/started.txt
      - uses: actions/upload-artifact@v7
        with:
          name: earlier-history
          path: stages-report
          overwrite: true
          retention-days: 7

  scenarios:
    needs: history
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: lts/*
          cache: npm
      - run: npm ci
      - run: npx playwright install --with-deps chromium
      # The migrated databases of postgres({ cache }). It comes after npm ci, which empties node_modules.
      - uses: actions/cache/restore@v6
        with:
          path: node_modules/.cache/playwright-stages
          key: stages-databases-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: stages-databases-
      - uses: actions/download-artifact@v8
        with:
          name: earlier-history
          path: stages-report
      # A job that is killed writes no blob, so Playwright stops first, after 45 minutes. Change both limits together.
      - name: Run this shard
        run: npx playwright test --config playwright.config.ts --shard ${{ matrix.shard }}/${{ strategy.job-total }} --global-timeout 2700000 --reporter dot,blob
        env:
          PLAYWRIGHT_BLOB_OUTPUT_FILE: blob-report/${{ github.run_attempt }}/shard-${{ matrix.shard }}.zip
      # The name has the attempt, because of two artifacts with one name a download may take the older.
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: blob-report-${{ matrix.shard }}-${{ github.run_attempt }}
          path: blob-report
          retention-days: 7
      # Saved after failed scenarios too, by whichever shard comes first.
      - uses: actions/cache/save@v6
        if: ${{ !cancelled() && hashFiles('node_modules/.cache/playwright-stages/**') != '' }}
        with:
          path: node_modules/.cache/playwright-stages
          key: stages-databases-${{ github.run_id }}-${{ github.run_attempt }}

  report:
    needs: scenarios
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: lts/*
          cache: npm
      - run: npm ci
      - uses: actions/download-artifact@v8
        with:
          name: earlier-history
          path: stages-report
      - uses: actions/download-artifact@v8
        with:
          pattern: blob-report-*
          merge-multiple: true
          path: attempts
      - name: Take each shard's last attempt
        run: |
          mkdir all-blob-reports
          for attempt in $(seq "$GITHUB_RUN_ATTEMPT"); do
            if [ -d "attempts/$attempt" ]; then mv "attempts/$attempt"/*.zip all-blob-reports; fi
          done
      # A merge that lacks a shard fails, and its report says which.
      - name: Merge the shards
        run: npx playwright merge-reports --reporter playwright-stages/reporter all-blob-reports
      - name: Write the job summary
        if: ${{ !cancelled() }}
        run: npx playwright-stages report --format summary --stdout > "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: stages-report
          path: stages-report
          overwrite: true
          retention-days: 30
      # A cache entry never changes, so each night saves a new one. A re-run's would lack the nights since.
      - uses: actions/cache/save@v6
        if: ${{ !cancelled() && github.run_attempt == 1 && hashFiles('stages-report/history.json') != '' }}
        with:
          path: stages-report/history.json
          key: stages-history-${{ github.run_id }}
