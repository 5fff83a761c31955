#!/usr/bin/env bash
# Submits a sweep to Slurm: an array job with one slice a task, and a job that then ranks them.
# Submit it again to resume.
#
#   scripts/sweep-slurm.sh SWEEP.toml DIR SLICES [options of sbatch]
#
# A task does as many runs at a time as its --cpus-per-task holds. FIBERPLAN names the binary
# [default: fiberplan]. The nodes must see it and the files at the same paths. Logs go to DIR/logs.
set -euo pipefail
shopt -s extglob

if [[ $# -lt 3 || ! $3 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 SWEEP.toml DIR SLICES [options of sbatch]" >&2
    exit 2
fi
sweep=$1 results=$2 slices=$3
shift 3
slice_options=("$@")
fiberplan=$(command -v "${FIBERPLAN:-fiberplan}" || echo "${FIBERPLAN:-fiberplan}")

mkdir -p "$results/logs"
# In the name of a log, Slurm reads % as the start of a pattern.
logs=$(cd "$results/logs" && pwd)
logs=${logs//%/%%}

# The ranking shares the account, partition and so on, but is one small job with a log of its own.
own_options='array|dependency|error|output|job-name|nodes|ntasks|?(n)tasks-per-+([a-z])|mincpus'
own_options+='|@(cpus|mem)-per-gpu|cpus-per-task|gres|gpus|@(gpus|tres)-per-+([a-z])|extra-node-info'
own_options+='|sockets-per-node|cores-per-socket|threads-per-core'
merge_options=()
while (($#)); do
    case $1 in
    --exclusive | --exclusive=* | --spread-job | --contiguous) ;;
    -[acdeBGJnNo] | --@($own_options)) (($# == 1)) || shift ;;
    -[acdeBGJnNo]?* | --@($own_options)=*) ;;
    *) merge_options+=("$1") ;;
    esac
    shift
done
# The first would make the ranking an array too. The second may be left from an enclosing job.
unset SBATCH_ARRAY_INX SLURM_CPUS_PER_TASK

# Jobs spell out their folder and paths, so that --chdir and --export cannot break them.
job_start=$(printf '#!/usr/bin/env bash\ncd %q || exit' "$PWD")
run_slice=$(printf '%q ' "$fiberplan" sweep "$sweep" --output "$results")
run_merge=$(printf '%q ' "$fiberplan" sweep --merge "$results" --output "$results")

# Slurm sets SLURM_CPUS_PER_TASK only for --cpus-per-task, and need not confine a task to its CPUs.
submitted=$(
    sbatch --parsable --export ALL --job-name fiberplan-sweep --array "1-$slices" \
        --output "$logs/slice-%a.log" ${slice_options[@]+"${slice_options[@]}"} <<JOB
$job_start
export SLURM_CPUS_PER_TASK=\${SLURM_CPUS_PER_TASK:-\${SLURM_CPUS_ON_NODE:-1}}
exec $run_slice --shard "\$SLURM_ARRAY_TASK_ID/$slices"
JOB
)

# --parsable prints ID or ID;CLUSTER, and an ID means nothing on another cluster.
IFS=';' read -r array cluster <<<"$submitted"
if [[ -z $array ]]; then
    echo "sbatch gave no job ID, so no ranking is submitted" >&2
    exit 1
fi
[[ -z $cluster ]] || merge_options+=(--clusters "$cluster")

# After any ending: what finished is ranked even if a slice ran out of time.
sbatch --export ALL ${merge_options[@]+"${merge_options[@]}"} --job-name fiberplan-merge \
    --dependency "afterany:$array" --output "$logs/merge.log" <<JOB
$job_start
exec $run_merge
JOB
echo "The ranking will be in $results/ranking.txt"
