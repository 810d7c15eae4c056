CREATE TABLE visits (
    id      $id$,
    meter   TEXT NOT NULL REFERENCES meters (id),
    circuit TEXT NOT NULL,
    time    BIGINT NOT NULL,
    kind    BIGINT NOT NULL,
    who     TEXT NOT NULL,
    note    TEXT NOT NULL
);

CREATE INDEX visits_by_circuit ON visits (meter, circuit, time);
