-- Secrets are kept as SHA-256 hashes, so neither the database nor a backup of it lets anybody in.
CREATE TABLE sessions (
    secret_hash TEXT PRIMARY KEY,
    user_id     BIGINT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    expires     BIGINT NOT NULL
);

CREATE TABLE password_links (
    secret_hash TEXT PRIMARY KEY,
    user_id     BIGINT REFERENCES users (id) ON DELETE CASCADE,    -- null for the link that makes the first admin
    expires     BIGINT NOT NULL
);

-- ASP.NET Core's key ring, in its own versioned XML.
CREATE TABLE cookie_keys (
    id      $id$,
    element TEXT NOT NULL
);
