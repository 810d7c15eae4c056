-- Who is told of what. A webhook's address and secret, and the mail server's password, are secrets.
CREATE TABLE notification_rules (
    id               $id$,
    channel          BIGINT NOT NULL,    -- 1 email, 2 webhook
    user_id          BIGINT REFERENCES users (id) ON DELETE CASCADE,
    name             TEXT,               -- of a webhook
    address          TEXT,               -- null for the user's own email address
    secret           TEXT,
    buildings        TEXT,               -- a JSON array of names; null for all
    severity         BIGINT NOT NULL,    -- the least
    escalations_only BIGINT NOT NULL,
    tested           BIGINT
);

CREATE TABLE mail_server (
    id       BIGINT PRIMARY KEY CHECK (id = 1),
    host     TEXT NOT NULL,
    port     BIGINT NOT NULL,
    security BIGINT NOT NULL,
    username TEXT,
    password TEXT,
    sender   TEXT NOT NULL
);

CREATE TABLE notification_state (
    id         BIGINT PRIMARY KEY CHECK (id = 1),
    last_event BIGINT NOT NULL DEFAULT 0,    -- every alert event up to this one has been queued
    dashboard  TEXT                          -- the address at which an admin last set notifications up
);

-- The queue, and afterwards the record of who was told.
CREATE TABLE deliveries (
    id           $id$,
    message_id   TEXT NOT NULL,      -- the same at every attempt, so that a receiver can drop a repeat
    channel      BIGINT NOT NULL,
    rule_id      BIGINT REFERENCES notification_rules (id) ON DELETE SET NULL,
    user_id      BIGINT REFERENCES users (id) ON DELETE SET NULL,
    direct       BIGINT NOT NULL,    -- to the user by no rule: as an assignee, or as an admin on escalation
    recipient    TEXT NOT NULL,      -- fit to be shown
    title        TEXT NOT NULL,
    type         TEXT NOT NULL,
    severity     BIGINT NOT NULL,
    gathering    TEXT,               -- until the first attempt, alerts with this key join it
    state        BIGINT NOT NULL,
    queued       BIGINT NOT NULL,
    due          BIGINT NOT NULL,
    leased_until BIGINT,             -- while a host is sending it
    attempts     BIGINT NOT NULL,
    attempted    BIGINT,
    error        TEXT                -- of the last attempt
);

CREATE INDEX deliveries_waiting ON deliveries (channel, due) WHERE state = 0;
CREATE INDEX deliveries_leased ON deliveries (rule_id) WHERE leased_until IS NOT NULL;
CREATE INDEX deliveries_gathering ON deliveries (gathering, rule_id) WHERE gathering IS NOT NULL;
CREATE INDEX deliveries_failing ON deliveries (user_id) WHERE error IS NOT NULL AND state < 2;
CREATE INDEX deliveries_by_rule ON deliveries (rule_id, id);

CREATE TABLE delivery_alerts (
    delivery_id BIGINT NOT NULL REFERENCES deliveries (id),
    alert_id    BIGINT NOT NULL REFERENCES alerts (id),
    PRIMARY KEY (delivery_id, alert_id)
) $clustered$;

CREATE INDEX deliveries_by_alert ON delivery_alerts (alert_id, delivery_id);
