-- One row for each described building, so that ranking them reads no circuit. All of it can be rebuilt.
CREATE TABLE building_figures (
    building      TEXT PRIMARY KEY,
    wanted        BIGINT NOT NULL,     -- how often it has been asked for since it was last made
    assessed      BIGINT NOT NULL,     -- 0 until it first is
    risk          DOUBLE PRECISION,    -- null while it is not known
    assumed_share DOUBLE PRECISION,
    cause         TEXT,
    remedy        TEXT,
    warnings      BIGINT NOT NULL
);
