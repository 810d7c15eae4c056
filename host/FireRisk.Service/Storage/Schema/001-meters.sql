CREATE TABLE meters (
    id              TEXT PRIMARY KEY,
    password_hash   TEXT,               -- in Mosquitto's format; null when revoked, and for a history that was only imported
    password_serial BIGINT NOT NULL DEFAULT 0,    -- rises across all meters with each change of a password
    added           BIGINT NOT NULL,
    revoked         BIGINT,
    last_seen       BIGINT,
    review_at       BIGINT NOT NULL,    -- when its alerts and its board's summary are next worked out

    -- What the meter last said of itself.
    status_at       BIGINT,
    offline_since   BIGINT,
    firmware        TEXT,
    self_test       BIGINT NOT NULL DEFAULT 0,
    fault           TEXT,
    alarm           BIGINT NOT NULL DEFAULT 0,
    calibration     BIGINT NOT NULL DEFAULT 0,
    calibrated      BIGINT,
    calibration_due BIGINT,
    outbox          BIGINT NOT NULL DEFAULT 0,
    dropped         BIGINT NOT NULL DEFAULT 0,
    rated_amps      DOUBLE PRECISION
);

CREATE INDEX meters_by_review ON meters (review_at);
CREATE INDEX meters_by_password_serial ON meters (password_serial);
