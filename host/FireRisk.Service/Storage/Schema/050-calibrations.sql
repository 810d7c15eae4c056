-- A record never changes. The other columns repeat what a list of records shows.
CREATE TABLE calibrations (
    meter            TEXT NOT NULL REFERENCES meters (id),
    calibration      BIGINT NOT NULL,    -- the id that readings carry
    time             BIGINT NOT NULL,
    due              BIGINT NOT NULL,
    who              TEXT,
    was_in_tolerance BIGINT NOT NULL,
    record           TEXT NOT NULL,      -- the JSON file, which has its own version
    PRIMARY KEY (meter, calibration)
);
