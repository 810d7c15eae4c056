-- One circuit's line of a schedule of test results. Each import keeps its own copy, so a line stands until all are undone.
CREATE TABLE inspections (
    id            $id$,
    place_id      BIGINT NOT NULL,
    board_id      BIGINT NOT NULL,
    import_id     BIGINT NOT NULL,
    time          BIGINT NOT NULL,
    inspector     TEXT,
    instrument    TEXT,
    next_due      BIGINT,
    periodic      BIGINT NOT NULL,    -- a whole inspection, and not the retest of one result
    version       BIGINT NOT NULL,    -- of the JSON in results
    results       TEXT NOT NULL,
    withdrawal_id BIGINT REFERENCES withdrawals (id)
);

CREATE INDEX inspections_by_board ON inspections (board_id, time);
CREATE INDEX inspections_by_import ON inspections (import_id);

-- The places that an import added. Undoing it retires those that hold nothing else.
CREATE TABLE import_places (
    import_id BIGINT NOT NULL,
    place_id  BIGINT NOT NULL,
    PRIMARY KEY (place_id, import_id)
) $clustered$;

-- What a person last said that the columns under these headings are.
CREATE TABLE column_choices (
    who      TEXT NOT NULL,
    headings TEXT NOT NULL,    -- a hash
    choices  TEXT NOT NULL,    -- one NAME=HEADING to a line
    PRIMARY KEY (who, headings)
);

ALTER TABLE api_tokens ADD COLUMN may_record BIGINT NOT NULL DEFAULT 0;
