#!/bin/bash
# Runs slurm-sweep.sh on a real one-node Slurm, and compares its results with one process.
#
#     test-slurm.sh PATH/TO/tcbo
#
# Needs root, and Debian's slurm-wlm, munge and iproute2. The daemons live in a network namespace
# that has only a loopback interface, keep their files in a temporary folder, and stop at the end.
set -euo pipefail
PATH=$PATH:/usr/sbin

fail() {
    echo "error: $1" >&2
    exit 1
}

if [[ ${1-} != --isolated ]]; then
    [[ $# -eq 1 && -x $1 ]] || fail "usage: $0 PATH/TO/tcbo"
    for program in slurmctld slurmd sbatch munged mungekey ip unshare; do
        command -v $program >/dev/null || fail "no $program: apt-get install slurm-wlm munge iproute2"
    done
    [[ $EUID -eq 0 ]] || fail "slurmd and the namespace need root: use sudo, or a container"
    exec unshare --net --uts "$0" --isolated "$(realpath -- "$1")"
fi

export TCBO=$2
scripts=$(dirname -- "$(realpath -- "$0")")
study=$scripts/../examples/studies/truncation.toml
work=$(mktemp -d)
daemons=()

clean_up() {
    local status=$?
    if [[ $status -ne 0 ]]; then
        timeout 10 scancel --user=root || true
        tail -n 20 "$work"/*.log "$work"/*/slurm/*.log >&2 || true
    fi
    for daemon in "${daemons[@]}"; do
        kill "$daemon" && wait "$daemon" || true
    done
    rm -rf -- "$work"
}
trap clean_up EXIT

# Waits up to two minutes for a command to succeed.
await() {
    local deadline=$((SECONDS + 120))
    until "$@"; do
        ((SECONDS < deadline)) || fail "gave up waiting for: $*"
        sleep 0.5
    done
}
node_is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
queue_is_empty() { local jobs && jobs=$(squeue --noheader) && [[ -z $jobs ]]; }

hostname localhost
ip link set lo up
# Slurm resolves names with AI_ADDRCONFIG, which wants an address other than 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

chmod 755 "$work"
mkdir "$work/state" "$work/spool"
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<EOF
ClusterName=tcbo
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES
EOF

start() {
    "$@" >"$work/$1.log" 2>&1 &
    daemons=($! "${daemons[@]}")
}
mungekey --create --keyfile="$work/munge.key"
start munged --foreground --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munged.pid" --seed-file="$work/munged.seed"
await test -S "$work/munge.socket"
start slurmctld -D
start slurmd -D -N localhost
await node_is_idle
echo "$(slurmd -V) listens on: $(ss -Hltn | awk '{ print $4 }' | xargs)"

# The name checks that paths stay text on their way through sbatch.
out="$work/an array's \$results"
"$scripts/slurm-sweep.sh" "$study" "$out" 3 --time=5
await queue_is_empty
logs=("$out"/slurm/sweep-*.log)
[[ ${#logs[@]} -eq 3 ]] || fail "expected the logs of 3 shards"
grep --no-filename '^cells:' "${logs[@]}"

"$TCBO" sweep "$study" --out "$work/alone"
"$TCBO" report "$work/alone" >/dev/null
cmp "$out/results.csv" "$work/alone/results.csv"
echo "ok: the Slurm array and one process give the same results.csv"
