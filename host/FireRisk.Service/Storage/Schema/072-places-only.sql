-- 071 has moved all of this to places. site_versions stays, as the record of the texts that release 0.1.0 kept.

DROP TABLE boards;
DROP TABLE circuits;

DROP INDEX meters_by_review;
ALTER TABLE meters DROP COLUMN review_at;

DROP INDEX visits_by_circuit;
ALTER TABLE visits DROP COLUMN meter;
ALTER TABLE visits DROP COLUMN circuit;
CREATE INDEX visits_by_board ON visits (board_id, time);

DROP INDEX one_open_alert_per_cause;
DROP INDEX alerts_by_cause;
DROP INDEX alerts_by_meter;
DROP INDEX building_wide_alerts;
ALTER TABLE alerts DROP COLUMN cause;
ALTER TABLE alerts DROP COLUMN meter;
ALTER TABLE alerts DROP COLUMN circuit;
CREATE UNIQUE INDEX one_open_alert_per_cause ON alerts (board_id, kind, place_id, detail) WHERE resolved IS NULL;
CREATE INDEX alerts_by_board ON alerts (board_id, id);
CREATE INDEX alerts_by_finding ON alerts (finding_id) WHERE finding_id IS NOT NULL;

-- Without the kind among its columns, SQLite passes this index over and reads all of a point's history.
DROP INDEX insulation_tests;
CREATE INDEX insulation_tests ON readings (point_id, kind, time) WHERE kind = 1;
