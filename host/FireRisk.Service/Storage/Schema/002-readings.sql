CREATE TABLE circuits (
    id    $id$,
    meter TEXT NOT NULL REFERENCES meters (id),
    name  TEXT NOT NULL,
    UNIQUE (meter, name)
);

-- One start of a meter, or all that was imported for it. The times say when its uptime was zero.
CREATE TABLE boots (
    id                $id$,
    meter             TEXT NOT NULL REFERENCES meters (id),
    boot              BIGINT NOT NULL,
    imported          BIGINT NOT NULL,
    latest_start      BIGINT,    -- by the arrival of its messages
    status_start      BIGINT,    -- by the arrival of its statuses alone
    least_clock_start BIGINT,    -- by the meter's clock, where that is believed
    most_clock_start  BIGINT,
    dated_start       BIGINT,    -- as used for its other readings
    uptime_ms         BIGINT NOT NULL DEFAULT 0,
    redate_at         BIGINT,
    UNIQUE (meter, boot, imported)
);

CREATE INDEX boots_to_redate ON boots (redate_at) WHERE redate_at IS NOT NULL;

-- The truth, from which everything else can be rebuilt. The columns are the protocol's fields.
CREATE TABLE readings (
    circuit_id            BIGINT NOT NULL,
    time                  BIGINT NOT NULL,
    boot_id               BIGINT NOT NULL,
    seq                   BIGINT NOT NULL,
    time_estimated        BIGINT NOT NULL,
    kind                  BIGINT NOT NULL,
    calibration           BIGINT NOT NULL,
    over_range            BIGINT NOT NULL,
    passive               BIGINT NOT NULL,
    uptime_ms             BIGINT,
    milli_celsius         BIGINT,
    micro_ohm             BIGINT,
    uncertainty_micro_ohm BIGINT,
    steps                 BIGINT,
    volts                 BIGINT,
    r15_kilo_ohm          BIGINT,
    r30_kilo_ohm          BIGINT,
    r60_kilo_ohm          BIGINT,
    r600_kilo_ohm         BIGINT,
    uncertainty_kilo_ohm  BIGINT,
    period_ms             BIGINT,
    overload_ms           BIGINT,
    mean_milli_amps       BIGINT,
    peak_milli_amps       BIGINT,
    rated_milli_amps      BIGINT,
    PRIMARY KEY (circuit_id, time, boot_id, seq)
) $clustered$;

CREATE UNIQUE INDEX readings_once ON readings (boot_id, seq);
CREATE INDEX insulation_tests ON readings (circuit_id, time) WHERE kind = 1;

-- Circuits whose estimates are out of date from a time on. It is written in the same transaction as the readings.
CREATE TABLE pending (
    circuit_id BIGINT PRIMARY KEY,
    since      BIGINT NOT NULL,
    queued     BIGINT NOT NULL
) $clustered$;

CREATE INDEX pending_in_turn ON pending (queued);
