CREATE INDEX snoozed_alerts ON alerts (snoozed_until) WHERE snoozed_until IS NOT NULL;
CREATE INDEX building_wide_alerts ON alerts (meter) WHERE building_wide = 1 AND resolved IS NULL;
