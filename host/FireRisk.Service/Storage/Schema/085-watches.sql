-- The places that have samples.
CREATE TABLE sampled_places (
    place_id   BIGINT PRIMARY KEY,
    began      BIGINT NOT NULL,    -- when its first samples arrived
    first_ms   BIGINT NOT NULL,    -- the times of its oldest and its newest sample
    last_ms    BIGINT NOT NULL,
    pending_ms BIGINT,             -- the oldest that its building's watch has not taken in
    turn       BIGINT NOT NULL,    -- counts the arrivals
    queued     BIGINT NOT NULL     -- since when some have been pending
) $clustered$;

CREATE INDEX sampled_places_in_turn ON sampled_places (queued) WHERE pending_ms IS NOT NULL;

-- A unit is a building, or the board of a meter that has not been placed.
CREATE TABLE watch_units (
    unit_id BIGINT PRIMARY KEY,
    turn    BIGINT NOT NULL,    -- counts the saves, so that of two hosts only one makes each
    gist    TEXT NOT NULL       -- a digest of what its boards were last judged on
) $clustered$;

-- A building watch that has taken in all samples from before a time. It outlives the samples, and cannot be rebuilt.
CREATE TABLE watch_checkpoints (
    unit_id  BIGINT NOT NULL,
    until_ms BIGINT NOT NULL,
    state    $blob$ NOT NULL,
    PRIMARY KEY (unit_id, until_ms)
);
