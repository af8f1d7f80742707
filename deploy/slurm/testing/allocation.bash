# Scenarios for allocation.sbatch.

allocate() { submit --nodes=3 "$SCRIPTS/allocation.sbatch" "$@"; }

expect_stopped_in_order() {
    [[ ! -e gapcount-$1.txt ]] || fail "a stopped allocation left a file for its result"
    expect_line "gapcount-$1.log" "to resume"
    has_lines "gapcount-$1.log" 3 "tasks counted here" || fail "not every worker stopped in order"
    ! grep "will be redone\|the workers failed" "gapcount-$1.log" || fail "job $1 did not stop cleanly"
}

expect_unfinished() {
    expect_end "$1" FAILED
    job_has "$1" ExitCode=75:0 || fail "job $1 did not exit 75"
    expect_stopped_in_order "$1"
    [[ ! -e gapcount-$1.txt.unfinished ]] || fail "job $1 did not tidy up"
}

# A question meets the time limit, is resumed and requeued, and is submitted once too often.
scenario_allocation_resumes() {
    local job extra sequel
    brake
    job=$(allocate "${question[@]}")
    await_workers 3
    (($(progress threads) == 3)) || fail "the workers do not keep to the CPUs that they were given"
    sequel=$(submit --dependency="afterok:$job" --wrap true)
    bring_time_limit_to "$job" 85
    expect_unfinished "$job"
    await "Slurm to rule the sequel out" job_has "$sequel" Reason=DependencyNeverSatisfied

    job=$(allocate "${question[@]}")
    extra=$(allocate "${question[@]}")
    await_workers 3
    ! grep -q "sqlite: 0.00% done" "gapcount-$job.log" || fail "the second allocation began afresh"
    job_has "$extra" Reason=Dependency || fail "the next submission does not wait its turn"
    scontrol hold "$extra"
    scontrol requeue "$job"
    await "the requeued allocation" has_lines "gapcount-$job.log" 2 "workers connect to"
    expect_stopped_in_order "$job"
    release_brake
    expect_end "$job" COMPLETED
    scontrol release "$extra"
    expect_end "$extra" COMPLETED
    cmp "gapcount-$job.txt" "gapcount-$extra.txt"
    coordinator export --list >matches
    expect_answer "gapcount-$job.txt" matches
    expect_verified
}

# Warnings by other signals: to the script, and to the workers alone.
scenario_allocation_warnings() {
    warn_allocation --batch --signal=USR1
    warn_allocation --signal=USR2
}

warn_allocation() {
    local job
    brake
    job=$(allocate "${count[@]}")
    await_workers 3
    scancel "$@" "$job"
    release_brake
    expect_unfinished "$job"
}

# The others finish the count, and the coordinator is left to end by itself though srun fails.
scenario_allocation_loses_a_worker_node() {
    local job
    brake
    job=$(allocate "${count[@]}" --linger 10s)
    await_workers 3
    cut_power n3
    await "Slurm to miss n3" node_is n3 'down*'
    release_brake
    expect_end "$job" COMPLETED
    job_has "$job" Restarts=0 || fail "the allocation did not outlive the node"
    expect_published "gapcount-$job.txt" "${count[1]}"
    expect_verified
}

scenario_allocation_loses_its_first_node() {
    local job node
    brake
    job=$(allocate "${count[@]}")
    await_workers 3
    node=$(first_node "$job")
    cut_power "$node"
    await "Slurm to miss $node" node_is "$node" 'down*'
    await "a requeue" job_has "$job" Restarts=1
    boot "$node"
    release_brake
    expect_end "$job" COMPLETED
    expect_published "gapcount-$job.txt" "${count[1]}"
    expect_verified
}

# Options that sites and users add.
scenario_allocation_options() {
    local job script=$SCRIPTS/allocation.sbatch
    job=$(submit --nodes=3 --mem=1G --output=own.txt "$script" --genus 30 --time-limit 30:00)
    expect_end "$job" COMPLETED
    cmp own.txt "gapcount-$job.txt"
    expect_published "gapcount-$job.txt" 30

    # With --export=NONE, users set their environment inside the script.
    { sed '/^set -u$/q' "$script" && declare -p PATH GAPCOUNT_HOME BRAKE && sed '1,/^set -u$/d' "$script"; } >own.sbatch
    job=$(submit --nodes=3 --export=NONE --mem-per-cpu=256M own.sbatch --genus 31)
    expect_end "$job" COMPLETED
    expect_published "gapcount-$job.txt" 31

    brake
    job=$(submit --nodes=3 --cpus-per-task=2 "$script" "${count[@]}")
    await "two threads on each node" is_live_with threads 6
    scancel "$job"
    expect_end "$job" CANCELLED
    expect_stopped_in_order "$job"
}

# A bad job, workers that cannot run, and one node whose worker cannot.
scenario_allocation_failures() {
    local job
    job=$(allocate --genus 999)
    expect_end "$job" FAILED
    job_has "$job" ExitCode=2:0 || fail "a bad job did not exit 2"

    mkdir broken && ln -s /bin/false broken/worker
    job=$(PATH=$PWD/broken:$PATH allocate --genus 30)
    expect_end "$job" FAILED
    expect_line "gapcount-$job.log" "the workers failed"

    # Lingering draws out the time after the workers have left, as a long proof does.
    mkdir flawed
    printf '#!/bin/bash\nhostname | grep -qv n2 && exec %q\n' "$(command -v worker)" >flawed/worker
    chmod +x flawed/worker
    job=$(PATH=$PWD/flawed:$PATH allocate --genus 30 --linger 10s)
    expect_end "$job" COMPLETED
    expect_line "gapcount-$job.log" "n2: task 1: Exited with exit code 1"
    expect_published "gapcount-$job.txt" 30
}
