-- The ends of each coefficient's 95% interval. Each is null where the interval is open, or where there is no error.
ALTER TABLE terms ADD COLUMN low REAL;
ALTER TABLE terms ADD COLUMN high REAL;

-- Earlier runs knew only linear errors, so their intervals are 1.96 times the whole error.
UPDATE terms SET
  low  = mu - 1.959963984540054 * sqrt(pow(coalesce(error, 0), 2) + pow(coalesce(engine_error, 0), 2)),
  high = mu + 1.959963984540054 * sqrt(pow(coalesce(error, 0), 2) + pow(coalesce(engine_error, 0), 2))
WHERE error IS NOT NULL OR engine_error IS NOT NULL;

-- The options that a data set's file was read with, as flags of the command line.
ALTER TABLE data_sets ADD COLUMN flags TEXT;
