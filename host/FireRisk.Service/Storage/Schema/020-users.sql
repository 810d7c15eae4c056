CREATE TABLE users (
    id            $id$,
    name          TEXT NOT NULL UNIQUE,
    email         TEXT NOT NULL UNIQUE,    -- in lower case
    role          BIGINT NOT NULL,         -- 1 viewer, 2 manager, 3 admin
    buildings     TEXT,                    -- a JSON array of names; null for all buildings
    password_hash TEXT,                    -- null until the person has chosen a password
    added         BIGINT NOT NULL
);
