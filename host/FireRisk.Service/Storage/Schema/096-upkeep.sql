-- The database's size, once a day, for its trend.
CREATE TABLE disk_use (
    day   BIGINT PRIMARY KEY,    -- since 1970
    bytes BIGINT NOT NULL
);

CREATE INDEX boots_by_meter ON boots (meter, id);
CREATE INDEX boots_without_readings ON boots (meter, id) WHERE most_seq < 0;
