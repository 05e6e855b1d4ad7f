#!/bin/sh
# Runs ShellCheck on every bash and sh script in the repository.
set -eu
cd "$(dirname "$0")/.."
git ls-files -z '*.sh' '*.bash' bin/ghostline .ci/run | xargs -0 shellcheck
