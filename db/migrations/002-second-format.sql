-- From reading the data to the last check. Earlier runs knew only when they started and ended.
ALTER TABLE runs ADD COLUMN total_seconds REAL;
UPDATE runs SET total_seconds = round(86400 * (julianday(ended_at) - julianday(started_at)), 3)
WHERE status != 'interrupted';

-- 1 once the fit has ended, so that a run stopped during its error bars or checks has its final coefficients.
ALTER TABLE runs ADD COLUMN settled INTEGER NOT NULL DEFAULT 0;
UPDATE runs SET settled = 1 WHERE id IN (SELECT run_id FROM run_documents WHERE result IS NOT NULL);

-- The history's Time column now shows the total.
UPDATE preferences SET value = replace(value, '"seconds"', '"totalSeconds"') WHERE key = 'history-layout';

-- The test of the model on held-out strings; null where it is untested.
ALTER TABLE runs ADD COLUMN chi2 REAL;
ALTER TABLE runs ADD COLUMN dof INTEGER;
ALTER TABLE runs ADD COLUMN p REAL;
ALTER TABLE terms ADD COLUMN name TEXT;

-- The few figures, with their errors, that a study reads for every run.
ALTER TABLE runs ADD COLUMN estimates TEXT;

UPDATE preferences SET value = json_insert(value, '$.shown[#]', 'goodness') WHERE key = 'history-layout';
