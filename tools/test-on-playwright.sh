#!/usr/bin/env bash
# `tools/test-on-playwright.sh oldest|latest|VERSION [FILTER...]` runs the black-box tests with that Playwright in the
# projects that they make. `oldest` is the start of the peer range.
set -euo pipefail
cd "$(dirname "$0")/.."

wanted=${1:?Name a version of Playwright, or oldest, or latest.}
shift
[[ $wanted == oldest ]] && wanted=$(node -p "require('./package.json').peerDependencies['@playwright/test'].replace('>=', '')")

sandbox=.cache/playwright-$wanted
mkdir -p "$sandbox"
echo '{}' >"$sandbox/package.json"
npm install --prefix "$sandbox" --no-package-lock "@playwright/test@$wanted"

version_in() { node -p "require('./$1/node_modules/@playwright/test/package.json').version"; }
if [[ $(version_in "$sandbox") == "$(version_in .)" ]]; then
  echo "Playwright $(version_in .) is the version in the lock file, which npm test runs on."
  exit
fi

# The tests themselves run on the lock file's Playwright, whose browser another version would not look for.
BROWSER_PATH=$(node --input-type=module -e "
  import { chromium } from '@playwright/test';
  import { findBrowser } from './tools/setup/find-browser.mjs';
  console.log(findBrowser() ?? chromium.executablePath());")
export BROWSER_PATH

# By default, the tests whose subject is how we and Playwright meet. `tests/` runs all.
leaning=(
  tests/engine/ tests/verdict/{contract,excuses} tests/cases/each tests/docs/ tests/package/init.test tests/database/sign-in
  tests/resources/{bad-night,contract,evidence,fail-fast,interruptions,lifecycle,slots}
  tests/reports/{always-true,balance,known-issues,merges,shards,traces}
)
# In those files, these never start Playwright, or vary a rule of ours on a path that another test there takes.
only_ours=(
  'engine.(types|language|names|secrets|load-errors)\.test' 'all TypeScript in the docs' 'nor with retries' "each of the team's guards" 'init overwrites nothing'
  'sign-in\.test\.ts (?!.*with scope worker)' 'slots\.test\.ts (?!two slots, with failures)'
  'bad-night\.test\.ts (?!when a service dies)' 'with 4 workers and 15' 'only our own files are replaced'
  'interruptions\.test\.ts (?!two runs at once)' 'a merge of filtered runs' 'the trace of a run with a secret'
)
if (($# == 0)); then
  set -- "${leaning[@]}" --grep-invert "$(IFS='|' && echo "${only_ours[*]}")"
  # Of the random programs that are compared with plain tests.
  export PROGRAMS=${PROGRAMS:-100}
fi

echo "Testing on Playwright $(version_in "$sandbox")"
node tools/setup/main.mjs
STAGES_SANDBOX=$sandbox npx playwright test -c tests --output "$sandbox/test-results" "$@"
