-- Times are microseconds since 1970, UTC. `owner` is a fund's name, and is part of every
-- reference, so that no row can point into another fund.

CREATE TABLE things (
    owner TEXT NOT NULL,
    id TEXT NOT NULL,
    kind TEXT NOT NULL,
    name TEXT CHECK (name <> ''),
    parent TEXT, -- the thing whose request held this one inline; it may be gone
    is_job INTEGER NOT NULL CHECK (is_job IN (0, 1)),
    status TEXT NOT NULL
        CHECK (status IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')),
    crashes INTEGER NOT NULL DEFAULT 0, -- how often the daemon has died while this ran
    created_at INTEGER NOT NULL,
    started_at INTEGER,
    ended_at INTEGER,
    idempotency_key TEXT,
    fingerprint TEXT, -- a hash of the request that came with that key
    -- JSON. The document comes last, so that reading the rest passes over its pages.
    engine TEXT,
    warnings TEXT NOT NULL,
    error TEXT,
    request TEXT,
    document TEXT,
    PRIMARY KEY (owner, id),
    CHECK (is_job OR status = 'succeeded'),
    CHECK (is_job = (request IS NOT NULL)),
    CHECK ((status = 'succeeded') = (document IS NOT NULL)),
    CHECK ((status = 'failed') = (error IS NOT NULL)),
    CHECK ((idempotency_key IS NULL) = (fingerprint IS NULL))
) STRICT;

-- Finding a thing by its name.
CREATE UNIQUE INDEX things_by_name ON things (owner, name, kind) WHERE name IS NOT NULL;
-- A page of all jobs, and the newest time, which the next thing's must exceed.
CREATE UNIQUE INDEX things_by_time ON things (owner, created_at);
-- A page of one collection.
CREATE INDEX things_by_kind ON things (owner, kind, created_at);
-- The inline things of one that is deleted or cancelled.
CREATE INDEX things_by_parent ON things (owner, parent) WHERE parent IS NOT NULL;
-- A retried POST.
CREATE UNIQUE INDEX things_by_idempotency_key ON things (owner, idempotency_key)
    WHERE idempotency_key IS NOT NULL;
-- The length of a fund's queue, and the jobs to take up after a start.
CREATE INDEX things_unfinished ON things (owner) WHERE status IN ('queued', 'running');
-- Expiry.
CREATE INDEX things_by_end ON things (ended_at) WHERE ended_at IS NOT NULL AND name IS NULL;

CREATE TABLE dependencies (
    owner TEXT NOT NULL,
    thing TEXT NOT NULL,
    rests_on TEXT NOT NULL,
    PRIMARY KEY (owner, thing, rests_on),
    FOREIGN KEY (owner, thing) REFERENCES things ON DELETE CASCADE,
    FOREIGN KEY (owner, rests_on) REFERENCES things
) STRICT, WITHOUT ROWID;

-- What stands in the way of a delete, and what a finished job sets free.
CREATE INDEX dependants ON dependencies (owner, rests_on);

-- An array of the engine's, in pieces. An empty array has one empty piece.
CREATE TABLE chunks (
    owner TEXT NOT NULL,
    thing TEXT NOT NULL,
    array_name TEXT NOT NULL,
    start INTEGER NOT NULL CHECK (start >= 0), -- of this piece, in bytes
    total INTEGER NOT NULL,                    -- bytes in the whole array
    bytes BLOB NOT NULL,
    PRIMARY KEY (owner, thing, array_name, start),
    CHECK (start + length(bytes) <= total)
) STRICT;

-- Deleted things whose chunks have yet to be erased. That goes a few at a time, so that it needs
-- little room on the disk and keeps no other writer waiting.
CREATE TABLE discarded (
    owner TEXT NOT NULL,
    thing TEXT NOT NULL,
    PRIMARY KEY (owner, thing)
) STRICT, WITHOUT ROWID;
