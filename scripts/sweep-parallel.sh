#!/usr/bin/env bash
# Runs a sweep in slices with GNU parallel, then ranks them together. Run it again to resume.
#
#   scripts/sweep-parallel.sh SWEEP.toml DIR SLICES [options of parallel]
#
# Each slice does one run at a time. FIBERPLAN names the binary [default: fiberplan].
# With `--sshlogin a,b --workdir .`, the hosts must see the binary and the files at the same paths.
set -euo pipefail

if [[ $# -lt 3 || ! $3 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 SWEEP.toml DIR SLICES [options of parallel]" >&2
    exit 2
fi
sweep=$1 results=$2 slices=$3
shift 3
fiberplan=${FIBERPLAN:-fiberplan}

slice=$(printf '%q ' "$fiberplan" sweep "$sweep" --output "$results" --jobs 1)
seq "$slices" | parallel --line-buffer --halt soon,fail=1 --tagstring 'slice {}:' "$@" \
    "$slice --shard {}/$slices >/dev/null"
"$fiberplan" sweep --merge "$results" --output "$results"
