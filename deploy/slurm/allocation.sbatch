#!/bin/bash
# A whole count in one allocation: the coordinator on the first node, and a worker on every node.
#
#     sbatch --nodes=8 --cpus-per-task=64 --time=4:00:00 allocation.sbatch --genus 120
#
# The options after the script's name go to `coordinator start`. The result is written to
# gapcount-JOBID.txt, which exists only once it is whole. If the time runs out first, the exit code
# is 75, and the same command resumes. Submissions with one job name run one after another, so
# several can be queued.
#
#SBATCH --job-name=gapcount
#SBATCH --dependency=singleton
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=1:00:00
#SBATCH --signal=B:TERM@60
#SBATCH --requeue
#SBATCH --no-kill
#SBATCH --output=gapcount-%j.log
#SBATCH --error=gapcount-%j.log
#SBATCH --open-mode=append
set -u

# Other users of the node may hold the usual ports. Workers read the free ones in the access file.
[[ " $*" == *" --listen"* ]] || set -- "$@" --listen 0.0.0.0:0
[[ " $*" == *" --http"* ]] || set -- "$@" --http 127.0.0.1:0

result=gapcount-$SLURM_JOB_ID.txt
coordinator start "$@" >"$result.unfinished" &
coordinator=$!
# On SIGTERM the coordinator collects the workers' partial work, and exits 75.
was_stopped=false
trap 'was_stopped=true; kill -TERM "$coordinator" 2>/dev/null' TERM USR1 USR2 XCPU

# Runs on each node. With --no-kill the job outlives even its first node, and this script with it, and
# would idle until the time limit. So the nodes take turns to look, one every 20 s, and requeue it.
# shellcheck disable=SC2317 # srun calls it.
run_worker() {
    local first_node=$1 nodes
    {
        sleep $((20 * SLURM_NODEID))
        while kill -0 $$; do
            nodes=$(squeue --noheader --jobs="$SLURM_JOB_ID" --states=RUNNING --format=%N) &&
                [[ $nodes ]] && nodes=$(scontrol show hostnames "$nodes") &&
                ! grep -qFx "$first_node" <<<"$nodes" && scontrol requeue "$SLURM_JOB_ID"
            sleep $((20 * SLURM_JOB_NUM_NODES))
        done
    } &>/dev/null &
    exec worker
}

# One bad or dead node must not end the others. Some releases of srun do not inherit
# --cpus-per-task, and some sites have it pass on no environment.
{
    srun --cpus-per-task="$SLURM_CPUS_PER_TASK" --export=ALL --no-kill --kill-on-bad-exit=0 --wait=0 \
        bash -c "$(declare -f run_worker); run_worker ${SLURMD_NODENAME-}" >&2
    srun_status=$?
    # The coordinator plans and proves with no worker, but must not hold the nodes to wait for one.
    while kill -0 "$coordinator" 2>/dev/null; do
        if [[ $(DATABASE_URL='' coordinator status --json 2>/dev/null) == *'"no worker is connected"'* ]]; then
            kill -TERM "$coordinator"
            exit "$srun_status"
        fi
        sleep 1
    done
} &
workers=$!

# A signal ends a wait early, so the status comes from one more.
while kill -0 "$coordinator" 2>/dev/null; do wait "$coordinator"; done
wait "$coordinator"
status=$?
# It goes to standard output too, for a submission with an --output of its own.
cat "$result.unfinished"
if ((status == 0)); then
    mv "$result.unfinished" "$result" || status=1
else
    rm -f "$result.unfinished"
fi

# Workers outlive a coordinator that stops. This signals them, and not this script.
for _ in {1..10}; do
    kill -0 "$workers" 2>/dev/null || break
    sleep 1
    scancel --quiet --signal=TERM "$SLURM_JOB_ID" 2>/dev/null
done
if ! $was_stopped && ! kill -0 "$workers" 2>/dev/null && ! wait "$workers" && ((status == 75)); then
    echo "error: the workers failed; see above, and submit again to resume" >&2
    status=1
fi
exit "$status"
