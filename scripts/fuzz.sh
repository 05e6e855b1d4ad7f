#!/bin/sh
# The long form of every property test. FUZZ_SEED repeats a run; FUZZ_RUNS sets its length (300 in `npm test`).
set -eu
cd "$(dirname "$0")/.."
sh scripts/test-tools.sh
export FUZZ_RUNS="${FUZZ_RUNS:-10000}" FUZZ_SEED="${FUZZ_SEED:-$(date +%s)}"
echo "FUZZ_SEED=$FUZZ_SEED FUZZ_RUNS=$FUZZ_RUNS"
exec node_modules/.bin/vitest run --testTimeout 0 "${@:-.fuzz.test}"
