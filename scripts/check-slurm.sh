#!/usr/bin/env bash
# Tests `helmholtz submit` against a real one-node Slurm from Debian's packages. It needs root.
# The daemons get their own network, host name and process table, and keep their key and state in a scratch folder.
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$PATH:/usr/sbin

if [ "${1:-}" != --inside ]; then
  # Under systemd this also starts Debian's own munged, which has another key and socket and is not used here.
  bash scripts/need-packages.sh slurmctld slurmd slurm-client munge iproute2 procps
  # The script becomes process 1 there, so no task can outlive it.
  exec unshare --net --uts --pid --mount-proc --fork --kill-child bash scripts/check-slurm.sh --inside
fi
[ $$ = 1 ] || { echo 'error: Run this script without arguments.' >&2 && exit 2; }

scratch=$(mktemp -d)
daemons=()
finish() {
  status=$?
  [ "$status" = 0 ] || tail -n 40 "$scratch"/*.log || true
  kill -KILL "${daemons[@]}" 2>/dev/null || true
  wait 2>/dev/null
  rm -rf "$scratch"
  exit "$status"
}
trap finish EXIT
trap 'exit 130' INT TERM

start() {
  "$@" >"$scratch/$1.log" 2>&1 &
  daemons+=($!)
}

wait_until() {
  for ((deadline = SECONDS + 120; SECONDS < deadline; )); do
    "$@" >/dev/null 2>&1 && return
    sleep 0.2
  done
  echo "error: Slurm did not come up: $*" >&2
  return 1
}
node_is_idle() { [ "$(sinfo --noheader --format=%T)" = idle ]; }

hostname localhost
ip link set lo up
# Slurm's resolver refuses IPv4 on a machine whose only such address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

unset "${!SLURM_@}" "${!SBATCH_@}"
export SLURM_CONF=$scratch/slurm.conf
mkdir "$scratch/state" "$scratch/spool"
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
KillWait=1
MessageTimeout=60
BatchStartTimeout=120
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=test Nodes=localhost Default=YES
CONF
# Debian 13's slurmd asks systemd for a cgroup unless it is told not to. Debian 12's does not know the word.
if dpkg --compare-versions "$(dpkg-query --show --showformat='${Version}' slurmd)" ge 24.05; then
  echo CgroupPlugin=disabled >"$scratch/cgroup.conf"
fi

(umask 077 && head -c 128 /dev/urandom >"$scratch/munge.key")
# Without --force it refuses a socket in a private folder.
start munged --foreground --force --key-file="$scratch/munge.key" --socket="$scratch/munge.socket" \
  --pid-file="$scratch/munged.pid" --seed-file="$scratch/munged.seed"
wait_until munge --no-input --socket="$scratch/munge.socket"
start slurmctld -D
start slurmd -D -N localhost
wait_until node_is_idle

HELMHOLTZ_TEST_SLURM=1 npm test -- test/main/cli/submit.test.ts
