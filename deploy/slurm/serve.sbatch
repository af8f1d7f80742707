#!/bin/bash
# The whole queue in one allocation: `coordinator serve` on the first node, and a worker on every node.
#
#     coordinator submit --frobenius 140..150
#     sbatch --nodes=8 --cpus-per-task=64 --time=4:00:00 serve.sbatch
#
# Jobs can be submitted before and while it runs. The allocation is given back once the queue has been
# empty for 10 minutes, or for --idle-limit TIME. That and any other option after the script's name go
# to `coordinator serve`. When the time runs out, the same command resumes.
#
#SBATCH --job-name=gapcount
#SBATCH --dependency=singleton
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=4:00:00
#SBATCH --signal=B:TERM@60
#SBATCH --requeue
#SBATCH --no-kill
#SBATCH --output=gapcount-%j.log
#SBATCH --open-mode=append
set -u

# Other users of the node may hold the usual ports. The access file tells of the free ones.
for default in '--listen=0.0.0.0:0' '--http=127.0.0.1:0' '--idle-limit=10m'; do
    [[ " $*" == *" ${default%%=*}"* ]] || set -- "$@" "$default"
done
coordinator serve "$@" &
coordinator=$!
was_stopped=false
trap 'was_stopped=true; kill -TERM "$coordinator" 2>/dev/null' TERM USR1 USR2 XCPU

# With --no-kill the allocation outlives any node. If that is the first, this script has gone too, so
# each node looks in its turn, one every 20 s, and requeues the allocation.
# shellcheck disable=SC2317 # srun calls it.
watch_first_node() {
    local nodes
    sleep $((20 * SLURM_NODEID))
    while kill -0 $$; do
        if nodes=$(squeue --noheader --jobs="$SLURM_JOB_ID" --states=RUNNING --format=%N) && [[ $nodes ]] &&
            nodes=$(scontrol show hostnames "$nodes"); then
            grep -qFx "$1" <<<"$nodes" || scontrol requeue "$SLURM_JOB_ID"
        fi
        sleep $((20 * SLURM_JOB_NUM_NODES))
    done
}

# A queue's workers stay, so if all have gone they were stopped or failed, and the nodes must not wait.
{
    srun --cpus-per-task="$SLURM_CPUS_PER_TASK" --export=ALL --no-kill --kill-on-bad-exit=0 --wait=0 \
        bash -c "$(declare -f watch_first_node); watch_first_node ${SLURMD_NODENAME-} &>/dev/null & exec worker"
    srun_status=$?
    if kill -TERM "$coordinator" 2>/dev/null; then exit "$srun_status"; fi
} &
workers=$!

# A signal ends a wait early.
while kill -0 "$coordinator" 2>/dev/null; do wait "$coordinator"; done
wait "$coordinator"
status=$?

# This signals the workers, and not this script.
for ((tries = 0; tries < 10; tries++)); do
    kill -0 "$workers" 2>/dev/null || break
    scancel --quiet --signal=TERM "$SLURM_JOB_ID" 2>/dev/null
    sleep 1
done
if ((tries < 10 && status == 0)) && ! $was_stopped && ! wait "$workers"; then
    echo "error: the workers failed; see above, and submit this script again to resume" >&2
    exit 1
fi
exit "$status"
