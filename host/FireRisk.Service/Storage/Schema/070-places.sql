-- History moves from meters and names to places. 071 fills these tables from the old ones, and 072 drops those.

-- The estate.

-- No row until the site is first described.
CREATE TABLE site (
    id          BIGINT PRIMARY KEY CHECK (id = 1),
    version     BIGINT NOT NULL,    -- counts the changes to anything that is described
    stamp       BIGINT NOT NULL,    -- random at each, so that no cache takes a change that was rolled back for a later one
    revision    BIGINT NOT NULL,    -- counts the changes to this row's description
    description TEXT NOT NULL,      -- the site format's keys, as JSON
    comments    TEXT NOT NULL
);

-- No row is ever deleted. A board in building 0 stands in for a meter that has not been placed.
CREATE TABLE places (
    id                BIGINT PRIMARY KEY,
    kind              BIGINT NOT NULL,    -- 1 building, 2 board, 3 circuit
    parent_id         BIGINT NOT NULL,
    building_id       BIGINT NOT NULL,
    name              TEXT NOT NULL,
    position          BIGINT NOT NULL,
    description       TEXT NOT NULL,      -- the site format's other keys, as JSON
    comments          TEXT NOT NULL,
    fed_by            BIGINT,
    via               BIGINT,
    revision          BIGINT NOT NULL,
    retired           BIGINT,
    merged_into       BIGINT,
    commissioned_amps DOUBLE PRECISION    -- what its meter was told on site
);

CREATE INDEX places_by_parent ON places (parent_id);
CREATE INDEX places_by_building ON places (building_id, kind);

-- Meters and old sheets go on calling a circuit what they always did.
CREATE TABLE former_names (
    place_id BIGINT NOT NULL REFERENCES places (id),
    name     TEXT NOT NULL,
    PRIMARY KEY (place_id, name)
);

CREATE TABLE place_events (
    id       $id$,
    place_id BIGINT NOT NULL,    -- 0 for the site as a whole
    time     BIGINT NOT NULL,
    who      TEXT NOT NULL,
    what     TEXT NOT NULL,
    why      TEXT
);

CREATE INDEX place_events_by_place ON place_events (place_id, id);

-- The site may name a meter before it is added.
CREATE TABLE placements (
    id       $id$,
    meter    TEXT NOT NULL,
    channel  TEXT NOT NULL,
    place_id BIGINT NOT NULL REFERENCES places (id),
    began    BIGINT,    -- null for a channel's first, which also takes whatever is older
    ended    BIGINT
);

CREATE INDEX placements_by_meter ON placements (meter, id);
CREATE INDEX placements_by_place ON placements (place_id, ended);

CREATE TABLE points (
    id        $id$,
    place_id  BIGINT NOT NULL,
    board_id  BIGINT NOT NULL,    -- where it is measured from: the circuit's board, or the place itself
    phase     BIGINT NOT NULL,
    replaying BIGINT NOT NULL,    -- its estimates speak of the past, or of evidence that has changed
    UNIQUE (board_id, place_id, phase)
);

CREATE INDEX points_by_place ON points (place_id);

-- Announcements, which the layers above work off.

ALTER TABLE pending_changes RENAME COLUMN circuit_id TO point_id;

CREATE TABLE reviews (
    board_id BIGINT PRIMARY KEY,
    due      BIGINT NOT NULL,
    urgent   BIGINT NOT NULL,
    wanted   BIGINT NOT NULL,    -- counts the requests
    voided   BIGINT NOT NULL,    -- counts the changes that make a review under way worthless
    who      TEXT,               -- the last person to change its evidence since it was reviewed
    why      TEXT
) $clustered$;

CREATE INDEX reviews_in_turn ON reviews (due);
CREATE INDEX urgent_reviews ON reviews (due) WHERE urgent = 1;

CREATE TABLE review_turns (
    building_id BIGINT PRIMARY KEY,
    turn        BIGINT NOT NULL
) $clustered$;

CREATE TABLE history_moves (
    id         $id$,
    from_place BIGINT NOT NULL,
    from_board BIGINT NOT NULL,
    to_place   BIGINT NOT NULL,
    to_board   BIGINT NOT NULL
);

-- Meters.

ALTER TABLE meters ADD COLUMN back_at BIGINT;          -- when it was last heard again after a silence
ALTER TABLE meters ADD COLUMN alarm_since BIGINT;      -- the first and the last status of its buzzer's latest sounding
ALTER TABLE meters ADD COLUMN alarm_at BIGINT;
ALTER TABLE meters ADD COLUMN self_test_due BIGINT;
ALTER TABLE meters ADD COLUMN refused_run BIGINT NOT NULL DEFAULT 0;    -- messages set aside since its last loop reading
ALTER TABLE meters ADD COLUMN unknown_run BIGINT NOT NULL DEFAULT 0;    -- readings of unknown kinds since its last known one
ALTER TABLE meters ADD COLUMN refused_at BIGINT;
ALTER TABLE meters ADD COLUMN refusal TEXT;
ALTER TABLE meters ADD COLUMN test_refused_at BIGINT;

UPDATE meters SET alarm_since = status_at, alarm_at = status_at WHERE alarm = 1;

-- Evidence.

CREATE TABLE withdrawals (
    id        $id$,
    time      BIGINT NOT NULL,
    who       TEXT NOT NULL,
    why       TEXT NOT NULL,
    import_id BIGINT    -- if it undid a whole import
);

CREATE TABLE imports (
    id            $id$,
    time          BIGINT,    -- null, like who, for all that release 0.1.0 imported for one meter
    who           TEXT,
    file          TEXT NOT NULL,
    added         BIGINT NOT NULL,
    fingerprint   BIGINT NOT NULL,    -- the same for the same readings, in any order
    withdrawal_id BIGINT REFERENCES withdrawals (id)
);

CREATE TABLE import_boards (
    import_id BIGINT NOT NULL REFERENCES imports (id),
    board_id  BIGINT NOT NULL,
    PRIMARY KEY (import_id, board_id)
) $clustered$;

-- Readings that an import held, and an earlier one had stored. They stand until both are undone.
CREATE TABLE import_repeats (
    boot_id   BIGINT NOT NULL,
    seq       BIGINT NOT NULL,
    import_id BIGINT NOT NULL REFERENCES imports (id),
    PRIMARY KEY (boot_id, seq, import_id)
) $clustered$;

CREATE INDEX import_repeats_by_import ON import_repeats (import_id);

ALTER TABLE boots RENAME TO old_boots;
DROP INDEX boots_to_redate;

-- One start of a meter, or one import's readings for it. The times say when its uptime was zero.
CREATE TABLE meter_boots (
    id                $id$,
    meter             TEXT NOT NULL REFERENCES meters (id),
    boot              BIGINT NOT NULL,
    twin              BIGINT NOT NULL DEFAULT 0,    -- counts the earlier starts that used the same number
    import_id         BIGINT NOT NULL DEFAULT 0,
    most_seq          BIGINT NOT NULL DEFAULT -1,
    latest_start      BIGINT,    -- by the arrival of its messages
    status_start      BIGINT,    -- by the arrival of its statuses alone
    least_clock_start BIGINT,    -- by the meter's clock, where that is believed
    most_clock_start  BIGINT,
    doubted_start     BIGINT,    -- by the meter's clock, where it is not
    dated_start       BIGINT,    -- as used for its other readings
    uptime_ms         BIGINT NOT NULL DEFAULT 0,
    redate_at         BIGINT,
    UNIQUE (meter, import_id, boot, twin)
);

CREATE INDEX boots_to_redate ON meter_boots (redate_at) WHERE redate_at IS NOT NULL;
CREATE INDEX boots_by_import ON meter_boots (import_id) WHERE import_id <> 0;

INSERT INTO imports (id, file, added, fingerprint)
SELECT id, 'Earlier imports for ' || meter, (SELECT COUNT(*) FROM readings WHERE boot_id = b.id), id
FROM old_boots b WHERE imported = 1;

INSERT INTO meter_boots (id, meter, boot, import_id, most_seq, latest_start, status_start, least_clock_start, most_clock_start,
    dated_start, uptime_ms, redate_at)
SELECT id, meter, boot, id * imported, COALESCE((SELECT MAX(seq) FROM readings WHERE boot_id = b.id), -1), latest_start,
    status_start, least_clock_start, most_clock_start, dated_start, uptime_ms, redate_at
FROM old_boots b;

DROP TABLE old_boots;
ALTER TABLE meter_boots RENAME TO boots;

ALTER TABLE readings RENAME COLUMN circuit_id TO point_id;
ALTER TABLE readings ADD COLUMN meter_time BIGINT;    -- the meter's own, where it is not the one in use
ALTER TABLE readings ADD COLUMN withdrawal_id BIGINT;

CREATE TABLE point_meters (
    meter    TEXT NOT NULL,
    point_id BIGINT NOT NULL,
    PRIMARY KEY (meter, point_id)
) $clustered$;

CREATE INDEX point_meters_by_point ON point_meters (point_id);

-- From firmware that is newer than this host, as they arrived.
CREATE TABLE unknown_readings (
    meter   TEXT NOT NULL REFERENCES meters (id),
    boot    BIGINT NOT NULL,
    seq     BIGINT NOT NULL,
    kind    TEXT NOT NULL,
    arrived BIGINT NOT NULL,
    payload $blob$ NOT NULL,
    PRIMARY KEY (meter, boot, seq)
);

ALTER TABLE visits ADD COLUMN place_id BIGINT NOT NULL DEFAULT 0;
ALTER TABLE visits ADD COLUMN board_id BIGINT NOT NULL DEFAULT 0;
ALTER TABLE visits ADD COLUMN part_of BIGINT;    -- the visit to another board, which repaired a joint that both see
ALTER TABLE visits ADD COLUMN withdrawal_id BIGINT;

-- A person has closed an alert while its finding stood, having seen the evidence of these times.
CREATE TABLE decisions (
    id            $id$,
    kind          TEXT NOT NULL,
    place_id      BIGINT NOT NULL,
    board_id      BIGINT NOT NULL,
    detail        TEXT NOT NULL,
    time          BIGINT NOT NULL,
    who           TEXT NOT NULL,
    severity      BIGINT NOT NULL,
    size          DOUBLE PRECISION,
    evidence_from BIGINT NOT NULL,
    evidence_to   BIGINT NOT NULL
);

CREATE INDEX decisions_by_board ON decisions (board_id, kind);

-- Hazards. All of this can be rebuilt from the evidence and the estate.

DROP TABLE circuit_states;
DROP TABLE forecasts;
DROP TABLE checkpoints;
DELETE FROM loop_days;
DELETE FROM episodes;
ALTER TABLE loop_days RENAME COLUMN circuit_id TO point_id;
ALTER TABLE episodes RENAME COLUMN circuit_id TO point_id;

CREATE TABLE point_states (
    point_id BIGINT PRIMARY KEY,
    failure  TEXT,
    tracks   $blob$ NOT NULL    -- each hazard's state, under its name and with its own version
);

-- Earlier states. A late reading is taken in by going back to the last one before it.
CREATE TABLE checkpoints (
    point_id BIGINT NOT NULL,
    hazard   TEXT NOT NULL,
    time     BIGINT NOT NULL,
    track    $blob$ NOT NULL,
    PRIMARY KEY (point_id, hazard, time)
);

CREATE TABLE findings (
    id          $id$,
    hazard      TEXT NOT NULL,
    place_id    BIGINT NOT NULL,
    board_id    BIGINT NOT NULL,
    by_building BIGINT NOT NULL,    -- it comes from comparing a building's boards
    body        TEXT NOT NULL
);

CREATE INDEX findings_by_board ON findings (board_id);
CREATE INDEX findings_by_building ON findings (place_id) WHERE by_building = 1;

-- The other boards that show the same fault.
CREATE TABLE finding_boards (
    board_id   BIGINT NOT NULL,
    finding_id BIGINT NOT NULL,
    PRIMARY KEY (board_id, finding_id)
) $clustered$;

CREATE INDEX finding_boards_by_finding ON finding_boards (finding_id);

CREATE TABLE board_watches (
    board_id BIGINT PRIMARY KEY,
    asks     BIGINT NOT NULL,    -- a hazard wants it compared with its neighbours
    body     TEXT NOT NULL
);

CREATE INDEX boards_that_ask ON board_watches (board_id) WHERE asks = 1;

-- Alerts.

ALTER TABLE alerts ADD COLUMN place_id BIGINT NOT NULL DEFAULT 0;
ALTER TABLE alerts ADD COLUMN board_id BIGINT NOT NULL DEFAULT 0;    -- 0 for an outage of the whole building
ALTER TABLE alerts ADD COLUMN detail TEXT NOT NULL DEFAULT '';
ALTER TABLE alerts ADD COLUMN names_circuit BIGINT NOT NULL DEFAULT 0;
ALTER TABLE alerts ADD COLUMN last_meter TEXT;
ALTER TABLE alerts ADD COLUMN finding_id BIGINT;
ALTER TABLE alerts ADD COLUMN time_is_day BIGINT NOT NULL DEFAULT 0;
ALTER TABLE alerts ADD COLUMN evidence_at BIGINT NOT NULL DEFAULT 0;
ALTER TABLE alerts ADD COLUMN inspect_by BIGINT;
ALTER TABLE alerts ADD COLUMN size DOUBLE PRECISION;
ALTER TABLE alerts ADD COLUMN told_size DOUBLE PRECISION;    -- when people were last told
ALTER TABLE alerts ADD COLUMN assignee_id BIGINT REFERENCES users (id) ON DELETE SET NULL;
ALTER TABLE alerts ADD COLUMN inherited BIGINT NOT NULL DEFAULT 0;    -- raised by release 0.1.0, and not found again since
ALTER TABLE alerts ADD COLUMN fixed_time BIGINT;                      -- the time that release 0.1.0 gave it, which it keeps
ALTER TABLE alerts ADD COLUMN returned BIGINT NOT NULL DEFAULT 0;     -- it has closed and come back
ALTER TABLE alerts ADD COLUMN clear_since BIGINT;

-- Lists and rankings.

-- One small row for each board, kept current, so that no list has to look at readings.
CREATE TABLE board_states (
    board_id    BIGINT PRIMARY KEY,
    building_id BIGINT NOT NULL,
    search      TEXT NOT NULL,
    has_meter   BIGINT NOT NULL,
    condition   BIGINT NOT NULL,
    turn        BIGINT NOT NULL,    -- the deadline, or the end of time
    urgency     DOUBLE PRECISION NOT NULL,
    circuit_id  BIGINT,
    headline    TEXT NOT NULL,
    not_watched TEXT NOT NULL,
    watts       DOUBLE PRECISION,
    inspect_by  BIGINT,
    alert_id    BIGINT,
    open_alerts BIGINT NOT NULL
);

CREATE INDEX board_states_worst_first ON board_states (condition DESC, turn, urgency DESC, board_id);
CREATE INDEX board_states_by_building ON board_states (building_id, condition DESC, turn, urgency DESC, board_id);

DROP TABLE board_counts;

CREATE TABLE board_counts (
    building_id BIGINT NOT NULL,
    condition   BIGINT NOT NULL,
    has_meter   BIGINT NOT NULL,
    boards      BIGINT NOT NULL,
    PRIMARY KEY (building_id, condition, has_meter)
) $clustered$;

DROP TABLE building_figures;

CREATE TABLE building_figures (
    building_id   BIGINT PRIMARY KEY,
    wanted        BIGINT NOT NULL,     -- how often it has been asked for since it was last made
    assessed      BIGINT NOT NULL,     -- 0 until it first is
    risk          DOUBLE PRECISION,    -- null while it is not known
    assumed_share DOUBLE PRECISION,
    cause         TEXT,
    remedy        TEXT,
    warnings      BIGINT NOT NULL
);
