-- Messages that could not be used. Each meter keeps its latest few hundred, so a faulty one cannot fill the disk.
CREATE TABLE set_aside (
    id      $id$,
    meter   TEXT NOT NULL REFERENCES meters (id),
    time    BIGINT NOT NULL,
    channel TEXT NOT NULL,
    reason  TEXT NOT NULL,
    payload $blob$ NOT NULL
);

CREATE INDEX set_aside_by_meter ON set_aside (meter, id);
