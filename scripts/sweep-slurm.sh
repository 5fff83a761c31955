#!/usr/bin/env bash
# Submits a sweep to Slurm: an array job with one slice a task, and a job that then ranks them.
# Submit it again to resume.
#
#   scripts/sweep-slurm.sh SWEEP.toml DIR SLICES [options of sbatch]
#
# A task does as many runs at a time as its --cpus-per-task holds. FIBERPLAN names the binary
# [default: fiberplan]. The nodes must see it and the files at the same paths. Logs go to DIR/logs.
set -euo pipefail

if [[ $# -lt 3 || ! $3 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 SWEEP.toml DIR SLICES [options of sbatch]" >&2
    exit 2
fi
export FIBERPLAN=${FIBERPLAN:-fiberplan} SWEEP=$1 RESULTS=$2 SLICES=$3
shift 3
mkdir -p "$RESULTS/logs"

array=$(
    sbatch --parsable --export ALL --job-name fiberplan-sweep --array "1-$SLICES" \
        --output "$RESULTS/logs/slice-%a.log" "$@" <<'JOB'
#!/bin/sh
exec "$FIBERPLAN" sweep "$SWEEP" --output "$RESULTS" --shard "$SLURM_ARRAY_TASK_ID/$SLICES"
JOB
)
# After any ending: what finished is ranked even if a slice ran out of time.
sbatch --export ALL --job-name fiberplan-merge --dependency "afterany:${array%%;*}" \
    --output "$RESULTS/logs/merge.log" "$@" <<'JOB'
#!/bin/sh
exec "$FIBERPLAN" sweep --merge "$RESULTS" --output "$RESULTS"
JOB
echo "The ranking will be in $RESULTS/ranking.txt"
