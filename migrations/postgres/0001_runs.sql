-- A released migration never changes, not even in a comment: its checksum is stored.

-- The one coordinator that may write. Every transaction first checks its token here.
CREATE TABLE owner (
    token TEXT NOT NULL
);
INSERT INTO owner (token) VALUES ('');

CREATE TABLE jobs (
    id          BIGINT PRIMARY KEY,
    options     TEXT   NOT NULL UNIQUE, -- as typed: --genus 78 --algorithm halves
    run         TEXT   NOT NULL,        -- random; tells this job from its like in another database
    task_format BIGINT NOT NULL,
    created     BIGINT NOT NULL,        -- times are Unix milliseconds
    started     BIGINT NOT NULL,        -- the latest start
    finished    BIGINT NOT NULL         -- 0 until the results are proved to tile the job
);

CREATE TABLE machines (
    id    BIGINT PRIMARY KEY,
    host  TEXT NOT NULL,
    build TEXT NOT NULL,
    simd  TEXT NOT NULL
);

-- Open tasks only. A task's row goes in the transaction that stores its result.
CREATE TABLE tasks (
    id        BIGINT PRIMARY KEY,
    job       BIGINT NOT NULL,
    task      TEXT   NOT NULL,          -- a range of paths: 20.77.3-20.77.4
    checks    BIGINT NOT NULL,          -- the result that is counted again, or 0
    round     BIGINT NOT NULL,          -- 0 in a first count, 1 in a second, ...
    share     BIGINT NOT NULL,          -- estimated work, in 2^-60 of the job
    set_aside TEXT   NOT NULL           -- why, or empty
);

-- The rows of round 0 tile the job together with its open tasks, and add up to its result.
CREATE TABLE results (
    job               BIGINT NOT NULL,
    id                BIGINT NOT NULL,
    checks            BIGINT NOT NULL,
    round             BIGINT NOT NULL,
    confirms          BIGINT NOT NULL,  -- 1 if it completed a recount that agreed
    share             BIGINT NOT NULL,
    machine           BIGINT NOT NULL,
    cpu_microseconds  BIGINT NOT NULL,
    wall_microseconds BIGINT NOT NULL,
    checksum          BIGINT NOT NULL,
    task              TEXT   NOT NULL,
    tally             BYTEA  NOT NULL,
    PRIMARY KEY (job, id)
);
CREATE INDEX recounts ON results (job, checks) WHERE checks <> 0;

-- The sums of a job's results up to some id, which spare a restart from reading them all.
CREATE TABLE checkpoints (
    job      BIGINT PRIMARY KEY,
    sums     TEXT   NOT NULL,
    tally    BYTEA  NOT NULL,
    checksum BIGINT NOT NULL
);

-- Counts that double checks proved wrong.
CREATE TABLE findings (
    job    BIGINT NOT NULL,
    found  BIGINT NOT NULL,
    task   TEXT   NOT NULL,
    hosts  TEXT   NOT NULL,             -- one a line
    barred BIGINT NOT NULL
);
