-- Everything here can be rebuilt from the readings, the visits and the site description.

CREATE TABLE circuit_states (
    circuit_id      BIGINT PRIMARY KEY REFERENCES circuits (id),
    condition       BIGINT NOT NULL,
    headline        TEXT NOT NULL,
    urgency         DOUBLE PRECISION NOT NULL,
    watts           DOUBLE PRECISION,
    inspect_by      BIGINT,     -- by the severity alone
    last_loop       BIGINT,
    last_insulation BIGINT,
    snapshot        $blob$ NOT NULL
);

-- Apart from the states, because a forecast is slow and is made outside the write.
CREATE TABLE forecasts (
    circuit_id BIGINT PRIMARY KEY REFERENCES circuits (id),
    wanted     BIGINT NOT NULL,    -- how often it has been asked for; negative while it is up to date
    inspect_by BIGINT
);

CREATE INDEX forecasts_wanted ON forecasts (circuit_id) WHERE wanted > 0;

-- Earlier snapshots. A late reading is taken in by going back to the last one before it.
CREATE TABLE checkpoints (
    circuit_id BIGINT NOT NULL REFERENCES circuits (id),
    time       BIGINT NOT NULL,
    snapshot   $blob$ NOT NULL,
    PRIMARY KEY (circuit_id, time)
);

-- Loop readings by method and UTC day, at 20 degrees Celsius.
CREATE TABLE loop_days (
    circuit_id BIGINT NOT NULL,
    passive    BIGINT NOT NULL,
    day        BIGINT NOT NULL,
    time       BIGINT NOT NULL,
    ohm        DOUBLE PRECISION NOT NULL,
    low_ohm    DOUBLE PRECISION NOT NULL,
    high_ohm   DOUBLE PRECISION NOT NULL,
    excess_ohm DOUBLE PRECISION NOT NULL,
    PRIMARY KEY (circuit_id, passive, day)
) $clustered$;

-- Unbroken stretches of time: watched, in overload, or with raised contact resistance.
CREATE TABLE episodes (
    circuit_id  BIGINT NOT NULL,
    kind        BIGINT NOT NULL,
    began       BIGINT NOT NULL,
    ended       BIGINT NOT NULL,
    duration_ms BIGINT NOT NULL,
    PRIMARY KEY (circuit_id, kind, began)
) $clustered$;
