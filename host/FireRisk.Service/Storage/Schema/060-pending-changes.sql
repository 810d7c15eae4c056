-- Each row puts a circuit's estimates out of date from a time on. It is written in the same transaction as the change.
-- With a row for each change, those that an estimate has seen can be told from those that came while it was made.
CREATE TABLE pending_changes (
    id         $id$,
    circuit_id BIGINT NOT NULL,
    since      BIGINT NOT NULL,
    queued     BIGINT NOT NULL
);

CREATE INDEX pending_changes_by_circuit ON pending_changes (circuit_id, id);

INSERT INTO pending_changes (circuit_id, since, queued) SELECT circuit_id, since, queued FROM pending ORDER BY queued;
DROP TABLE pending;
