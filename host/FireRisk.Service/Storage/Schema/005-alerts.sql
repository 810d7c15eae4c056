CREATE TABLE alerts (
    id            $id$,
    cause         TEXT NOT NULL,      -- what makes two findings the same alert
    meter         TEXT NOT NULL REFERENCES meters (id),
    circuit       TEXT,
    building_wide BIGINT NOT NULL,
    kind          TEXT NOT NULL,
    severity      BIGINT NOT NULL,
    state         BIGINT NOT NULL,
    time          BIGINT NOT NULL,    -- when the evidence first showed it
    raised        BIGINT NOT NULL,    -- when the host knew
    changed       BIGINT NOT NULL,
    headline      TEXT NOT NULL,
    evidence      TEXT NOT NULL,
    action        TEXT NOT NULL,
    assignee      TEXT,
    snoozed_until BIGINT,
    resolved      BIGINT
);

CREATE UNIQUE INDEX one_open_alert_per_cause ON alerts (cause) WHERE resolved IS NULL;
CREATE INDEX open_alerts_worst_first ON alerts (severity DESC, time) WHERE resolved IS NULL;
CREATE INDEX alerts_by_cause ON alerts (cause, id);
CREATE INDEX alerts_by_meter ON alerts (meter, resolved);

-- Who did what, in order. Notifications follow it by id.
CREATE TABLE alert_events (
    id       $id$,
    alert_id BIGINT NOT NULL REFERENCES alerts (id),
    time     BIGINT NOT NULL,
    type     TEXT NOT NULL,
    severity BIGINT NOT NULL,
    who      TEXT,                    -- null for the host itself
    note     TEXT
);

CREATE INDEX alert_events_by_alert ON alert_events (alert_id, id);
