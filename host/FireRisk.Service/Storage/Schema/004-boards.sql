-- One small row per meter, kept current, so that no list of boards has to look at readings.
CREATE TABLE boards (
    meter       TEXT PRIMARY KEY REFERENCES meters (id),
    building    TEXT NOT NULL,
    name        TEXT NOT NULL,
    search      TEXT NOT NULL,
    condition   BIGINT NOT NULL,
    urgency     DOUBLE PRECISION NOT NULL,
    circuit     TEXT,
    headline    TEXT NOT NULL,
    watts       DOUBLE PRECISION,
    inspect_by  BIGINT,
    open_alerts BIGINT NOT NULL
);

CREATE INDEX boards_worst_first ON boards (condition DESC, urgency DESC, meter);
CREATE INDEX boards_by_building ON boards (building, condition DESC, urgency DESC, meter);

CREATE TABLE board_counts (
    building  TEXT NOT NULL,
    condition BIGINT NOT NULL,
    boards    BIGINT NOT NULL,
    PRIMARY KEY (building, condition)
) $clustered$;
