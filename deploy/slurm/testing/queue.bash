# Scenarios for serve.sbatch, and for workers.sbatch under a queue.

serve() { submit --nodes=3 "$SCRIPTS/serve.sbatch" "$@"; }

# Of a job that is done.
expect_served() {
    coordinator export --genus "$1" >result
    expect_published result "$1"
    coordinator verify --genus "$1" --recount 3 >verified || fail "genus $1 does not verify"
}

# A queue meets the time limit and is resumed, past a job that fails. The login node adds to it, and
# the nodes are given back when it is empty.
scenario_serve_resumes() {
    local job
    brake
    coordinator submit "${question[@]}"
    coordinator submit --genus 12 --where '1 / (e - 3) > 0'
    job=$(serve)
    await_workers 3
    (($(progress threads) == 3)) || fail "the workers do not keep to the CPUs that they were given"
    coordinator submit --genus 30
    bring_time_limit_to "$job" 85
    expect_end "$job" COMPLETED
    has_lines "gapcount-$job.log" 3 "tasks counted here" || fail "not every worker stopped in order"
    ! grep "will be redone\|the workers failed" "gapcount-$job.log" || fail "job $job did not stop cleanly"

    release_brake
    job=$(serve --idle-limit 15s)
    coordinator submit "${question[@]}" --wait >table
    coordinator export "${question[@]}" --list >matches
    coordinator submit --genus 31 --wait >last
    expect_published last 31
    expect_end "$job" COMPLETED
    expect_line "gapcount-$job.log" "has failed, and the queue goes on"
    expect_line "gapcount-$job.log" "the queue has been empty"
    expect_answer table matches
    expect_served 30
}

scenario_serve_loses_nodes() {
    local job node
    brake
    coordinator submit "${count[@]}"
    coordinator submit --genus 30
    job=$(serve --idle-limit 1s)
    await_workers 3
    cut_power n3
    await "Slurm to miss n3" node_is n3 'down*'
    job_has "$job" 'JobState=RUNNING.*Restarts=0' || fail "the allocation did not outlive the node"
    node=$(first_node "$job")
    cut_power "$node"
    await "Slurm to miss $node" node_is "$node" 'down*'
    await "a requeue" job_has "$job" Restarts=1
    boot n3
    boot "$node"
    release_brake
    expect_end "$job" COMPLETED
    expect_served "${count[1]}"
    expect_served 30
}

# A bad option, and workers that cannot run. Then an array of workers for a queue on the login node.
scenario_serve_failures_and_arrays() {
    local job array coordinator
    job=$(serve --double-check 101)
    expect_end "$job" FAILED
    job_has "$job" ExitCode=2:0 || fail "a bad option did not exit 2"

    mkdir broken && ln -s /bin/false broken/worker
    coordinator submit --genus 30
    job=$(PATH=$PWD/broken:$PATH serve)
    expect_end "$job" FAILED
    expect_line "gapcount-$job.log" "the workers failed"

    coordinator submit --genus 31
    coordinator serve 2>coordinator.log &
    coordinator=$!
    array=$(submit_array 1-2 workers --idle-limit 10s)
    expect_end "${array}_1" COMPLETED
    expect_end "${array}_2" COMPLETED
    expect_line "gapcount-worker-$array-1.log" "the idle limit is reached"
    expect_served 30
    expect_served 31
    kill -TERM "$coordinator"
    wait "$coordinator" || fail "the coordinator failed"
}
