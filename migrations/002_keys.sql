-- A revoked key keeps its row, so that revoking the last one does not open the daemon to all.
CREATE TABLE keys (
    id TEXT PRIMARY KEY,
    owner TEXT NOT NULL,
    role TEXT NOT NULL CHECK (role IN ('read-write', 'read-only', 'metrics')),
    hash TEXT NOT NULL UNIQUE, -- BLAKE2b-256 of the key, in hexadecimal
    created_at INTEGER NOT NULL,
    revoked_at INTEGER
) STRICT;
