-- What people have asked of meters, and what came of it.
CREATE TABLE meter_requests (
    id           $id$,
    meter        TEXT NOT NULL REFERENCES meters (id),
    command      TEXT NOT NULL,
    who          TEXT NOT NULL,
    asked        BIGINT NOT NULL,
    state        BIGINT NOT NULL DEFAULT 0,
    due          BIGINT NOT NULL,    -- not sent, or sent again, before this
    sent         BIGINT,
    attempts     BIGINT NOT NULL DEFAULT 0,
    answered     BIGINT,
    follow_until BIGINT,             -- until when its result is looked for among the meter's messages
    boot         BIGINT,             -- the meter's boot and uptime when it took the request on
    uptime_ms    BIGINT,
    outcome      TEXT
);

CREATE INDEX meter_requests_by_meter ON meter_requests (meter, id);
CREATE INDEX meter_requests_waiting ON meter_requests (due) WHERE state = 0;
CREATE INDEX meter_requests_followed ON meter_requests (follow_until) WHERE follow_until IS NOT NULL;
