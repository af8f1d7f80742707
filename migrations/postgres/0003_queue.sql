-- A released migration never changes, not even in a comment: its checksum is stored.

-- The queue is the jobs that are not finished, stopped or failed. They go in the order of
-- `submitted`, or of `created` where that is 0.
ALTER TABLE jobs ADD COLUMN submitted BIGINT NOT NULL DEFAULT 0;
ALTER TABLE jobs ADD COLUMN stopped   BIGINT NOT NULL DEFAULT 0;  -- 1 or 0
ALTER TABLE jobs ADD COLUMN failure   TEXT   NOT NULL DEFAULT ''; -- why its last run failed, or empty

-- Results from shard files, until those to be counted again have been drawn.
CREATE TABLE imported (
    job    BIGINT NOT NULL,
    result BIGINT NOT NULL,
    PRIMARY KEY (job, result)
);

-- Several jobs run at once, so each numbers its own tasks.
-- With `job` first, the planner would close tasks by scanning all those of a job that its statistics
-- have not seen yet.
ALTER TABLE tasks DROP CONSTRAINT tasks_pkey;
ALTER TABLE tasks ADD PRIMARY KEY (id, job);
