#!/usr/bin/env bash
# Gradescope runs this once, when it builds the autograder. Written by `konform export gradescope`.
set -euo pipefail
cd "${AUTOGRADER_ROOT:-/autograder}/source"

has() { command -v "$1" >/dev/null; }

install_packages() {
  apt-get update -q
  DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends "$@"
}

# A missing program should fail the build, and not each student.
require() {
  for program in "$@"; do
    has "$program" || { echo "$program is not installed; see [gradescope] in the assignment" >&2; exit 1; }
  done
}

# The arguments are the oldest Rust that will do, and what to give `cargo install`.
build_konform() (
  rust=$1
  shift
  has cc || install_packages build-essential
  if ! has cargo || ! printf '%s\n' "$rust" "$(cargo --version | cut -d' ' -f2)" | sort -VC; then
    has curl || install_packages curl ca-certificates
    export RUSTUP_HOME="$PWD/rust" CARGO_HOME="$PWD/rust" PATH="$PWD/rust/bin:$PATH"
    curl --proto '=https' -fsS https://sh.rustup.rs |
      sh -s -- -y --no-modify-path --profile minimal --default-toolchain "$rust"
  fi
  cargo install --locked --root . "$@"
  rm -rf rust konform/target
)

