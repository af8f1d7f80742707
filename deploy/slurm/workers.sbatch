#!/bin/bash
# Workers for a coordinator that runs elsewhere, one for each element of the array:
#
#     sbatch --array=1-50 --cpus-per-task=32 --time=4:00:00 workers.sbatch --genus 120
#     sbatch --array=1-50 --cpus-per-task=32 --time=4:00:00 workers.sbatch --idle-limit 10m
#
# The options after the script's name are the job's, as the coordinator has them. With --idle-limit in
# their place, the workers follow the queue of `coordinator serve` until it has nothing for them. They
# find the coordinator through the access file in GAPCOUNT_HOME, or else ~/.gapcount.
#
#SBATCH --job-name=gapcount-worker
#SBATCH --array=1-10
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --time=1:00:00
#SBATCH --signal=B:TERM@60
#SBATCH --requeue
#SBATCH --output=gapcount-worker-%A-%a.log
#SBATCH --open-mode=append
set -eu

if (($# == 0)); then
    echo "error: name the job, as in: sbatch workers.sbatch --genus 120; or for a queue give --idle-limit 10m" >&2
    exit 2
fi

# Without exec, the warning before the time limit would end the shell and never reach the worker.
[[ $1 != --idle-limit* ]] || exec worker "$@"

# The options travel as one word, each quoted, since a question has spaces in it.
job='' quote="'\\''"
for word in "$@"; do job+=" '${word//\'/$quote}'"; done
exec worker --job "$job"
