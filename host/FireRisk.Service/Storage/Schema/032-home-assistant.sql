-- No row until Home Assistant has been switched on for the first time.
CREATE TABLE home_assistant (
    id            BIGINT PRIMARY KEY CHECK (id = 1),
    enabled       BIGINT NOT NULL,
    password_hash TEXT    -- of its login to the embedded broker
);
