#!/usr/bin/env bash
# Starts a one-node Slurm of its own on 127.0.0.1, and checks that slurm-study.sh gives the figures of a local run.
# It needs root, and the Debian packages slurm-wlm and munge.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
daemons=()
finish() {
	((${#daemons[@]} == 0)) || kill "${daemons[@]}" || true
	wait
	rm -rf "$work"
}
trap finish EXIT
await() {
	for _ in {1..600}; do
		"$@" && return
		sleep 0.2
	done
	echo "gave up waiting for: $*" >&2
	tail -n 20 "$work"/*.log >&2
	exit 1
}

go build -C "$root" -o "$work/linesim" ./cmd/linesim
cd "$work"
chmod 755 .
mkdir state spool
export SLURM_CONF=$work/slurm.conf LINESIM=$work/linesim
host=$(hostname -s)
cat >slurm.conf <<CONF
ClusterName=trial
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=trial Nodes=ALL Default=YES State=UP
CONF

mungekey --create --keyfile munge.key
munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
	--pid-file "$work/munged.pid" --seed-file "$work/munged.seed" >munged.log 2>&1 &
daemons+=($!)
await test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D >slurmd.log 2>&1 &
daemons+=($!)
idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
drained() { [[ -z $(squeue --noheader) ]]; }
await idle

try() {
	"$root/scripts/slurm-study.sh" 4 "$1" "$@" --format csv
	await drained
	./linesim "$@" --format csv | cmp - "$1/report.txt"
	records=("$1"/records-*)
	((${#records[@]} >= 4))
	echo "$1: ${#records[@]} jobs wrote to the journal, and the report equals that of a local run"
}
try stress example:stress --replications 12
try invest example:invest --effort 20000
