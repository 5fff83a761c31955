#!/usr/bin/env bash
# Builds a Linux binary that needs no shared library, for a machine without Rust, and prints its path.
# Usage: scripts/build-static.sh [TARGET]    (default: this machine's target)
set -euo pipefail
cd "$(dirname "$0")/.."

target=${1:-$(rustc -vV | sed -n 's/^host: //p')}
if [[ $target != *-linux-* ]]; then
    echo "usage: $0 [TARGET], where TARGET is a Linux target such as x86_64-unknown-linux-musl" >&2
    exit 2
fi

# The caller's RUSTFLAGS are left out: a target-cpu among them would tie the binary to this processor.
# Naming the target keeps the flag away from procedural macros, which cannot be static.
unset CARGO_ENCODED_RUSTFLAGS
RUSTFLAGS='-C target-feature=+crt-static' CARGO_PROFILE_RELEASE_STRIP=symbols \
    cargo build --release --locked --bin fiberplan --target "$target" --target-dir target

binary=$PWD/target/$target/release/fiberplan
if [[ $(ldd "$binary" 2>&1) == *'=>'* ]]; then
    echo "$binary still needs shared libraries" >&2
    exit 1
fi
echo "$binary"
