#!/usr/bin/env bash
# Runs a study as a Slurm job array, and then one job that finishes what is missing and reports.
# Usage: slurm-study.sh SHARDS JOURNAL stress|invest SCENARIO [FLAG...]
#
# The journal must be on a drive that all nodes share. The report goes to JOURNAL/report.txt.
# sbatch takes its options from SBATCH_PARTITION, SBATCH_TIMELIMIT and the like.
# LINESIM names the program, and CPUS the cores of each job (default 1).
set -euo pipefail
if (($# < 4)) || [[ ! $1 =~ ^[1-9][0-9]*$ ]]; then
	echo "usage: $0 SHARDS JOURNAL stress|invest SCENARIO [FLAG...]" >&2
	exit 2
fi
shards=$1 journal=$2
shift 2
if ! program=$(command -v "${LINESIM:-linesim}"); then
	echo "$0: ${LINESIM:-linesim} is not installed; put it on the PATH, or set LINESIM" >&2
	exit 2
fi
mkdir -p "$journal"

submit() { sbatch --parsable --job-name=linesim --cpus-per-task="${CPUS:-1}" "$@" | cut -d';' -f1; }
script=$(mktemp)
trap 'rm -f "$script"' EXIT
cat >"$script" <<'JOB'
#!/bin/sh
shards=$1
shift
if [ -n "${SLURM_ARRAY_TASK_ID-}" ]; then
	set -- "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards"
fi
exec "$@" --workers "$SLURM_CPUS_PER_TASK"
JOB
job=("$script" "$shards" "$program" "$@" --journal "$journal")

array=$(submit --array="1-$shards" --output="$journal/shard-%a.log" "${job[@]}")
# The last job runs even if shards failed, since it does their share.
last=$(submit --dependency="afterany:$array" --output="$journal/report.txt" --error="$journal/report.log" "${job[@]}")
echo "submitted job array $array; job $last then writes $journal/report.txt"
