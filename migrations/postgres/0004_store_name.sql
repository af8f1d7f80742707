-- A released migration never changes, not even in a comment: its checksum is stored.

-- Tells this database from every other, whatever URL or path leads to it.
CREATE TABLE store (
    name TEXT NOT NULL
);
INSERT INTO store (name) VALUES (md5(random()::text || clock_timestamp()::text));

-- The --by that the job was last submitted or started with. It need not be part of the options.
ALTER TABLE jobs ADD COLUMN breakdown TEXT NOT NULL DEFAULT '';
