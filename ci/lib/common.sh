# shellcheck shell=bash
# Sourced by the scripts in ci/. It moves to the root of the checkout.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/../.."
root=$PWD

export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
# Maven's runs are too short for the optimising compiler to pay off.
export MAVEN_OPTS="-XX:TieredStopAtLevel=1 ${MAVEN_OPTS:-}"

# The same sources go into several builds, which ccache compiles once.
if command -v ccache >/dev/null; then
  export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$root
fi

say() {
  echo "depthmend: $*" >&2
}

fail() {
  say "$@"
  exit 1
}

step() {
  printf '\n== %s (at %d s)\n' "$*" "$SECONDS" >&2
}

maven() {
  mvn --batch-mode --no-transfer-progress "$@"
}

# configure FOLDER [CMAKE OPTIONS]
configure() {
  cmake -S . -B "$@" --log-level=WARNING >/dev/null
}
