-- Samples are kept for days, in blocks. Where they were taken follows from the placements of their meter's channel.
CREATE TABLE sample_blocks (
    id       $id$,
    meter    TEXT NOT NULL REFERENCES meters (id),
    channel  TEXT NOT NULL,
    first_ms BIGINT NOT NULL,
    last_ms  BIGINT NOT NULL,
    arrived  BIGINT NOT NULL,    -- of its earliest part; it expires by this
    block    $blob$ NOT NULL
);

CREATE INDEX sample_blocks_by_time ON sample_blocks (meter, channel, last_ms);
CREATE INDEX sample_blocks_by_arrival ON sample_blocks (arrived);

-- One phase of one channel: its latest sample, and the readings that are being made of the earlier ones.
CREATE TABLE sample_channels (
    meter    TEXT NOT NULL REFERENCES meters (id),
    channel  TEXT NOT NULL,
    phase    BIGINT NOT NULL,
    arrived  BIGINT NOT NULL,
    is_open  BIGINT NOT NULL,    -- its last hour has yet to be made into readings
    latest   $blob$ NOT NULL,    -- a block of one sample
    reducer  $blob$ NOT NULL,
    PRIMARY KEY (meter, channel, phase)
);

-- A meter that sends samples.
CREATE TABLE devices (
    meter       TEXT PRIMARY KEY REFERENCES meters (id),
    make        BIGINT NOT NULL DEFAULT 0,
    mapping     TEXT,
    source      TEXT UNIQUE,        -- the start of its topics on the broker that is listened to
    revision    BIGINT NOT NULL DEFAULT 0,    -- rises across all devices with each change of a mapping or a source
    host        BIGINT NOT NULL DEFAULT 0,    -- random: the one that last stored its samples
    habit       $blob$,
    unfit       TEXT,               -- why its samples are of no use
    unfit_since BIGINT,
    last_topic  TEXT,
    bad_count   BIGINT NOT NULL DEFAULT 0,
    bad_run     BIGINT NOT NULL DEFAULT 0,    -- since its last sample
    bad_at      BIGINT,
    bad_topic   TEXT,
    bad_cause   TEXT
);

CREATE INDEX devices_by_revision ON devices (revision);

ALTER TABLE meters ADD COLUMN quiet_ms BIGINT;    -- how long its own habit allows it to go unheard

CREATE TABLE listened_broker (
    id       BIGINT PRIMARY KEY CHECK (id = 1),
    address  TEXT NOT NULL,
    username TEXT,
    password TEXT,
    filter   TEXT NOT NULL
);
