-- Data, by the SHA-256 of their JSON, so that many runs share one copy.
CREATE TABLE data (
  hash    TEXT PRIMARY KEY,
  summary TEXT NOT NULL,
  json    TEXT NOT NULL
) STRICT;

CREATE TABLE studies (
  id         INTEGER PRIMARY KEY AUTOINCREMENT,
  uid        TEXT NOT NULL UNIQUE,
  name       TEXT NOT NULL,
  created_at TEXT NOT NULL,
  data_hash  TEXT NOT NULL REFERENCES data,
  study      TEXT NOT NULL
) STRICT;

-- Only what the history lists, so that it sorts and searches quickly.
CREATE TABLE runs (
  id               INTEGER PRIMARY KEY AUTOINCREMENT,
  uid              TEXT NOT NULL UNIQUE,
  name             TEXT NOT NULL,
  status           TEXT NOT NULL,
  message          TEXT NOT NULL DEFAULT '',
  fraction         REAL,
  -- The live program that will run it. A queued run without one belongs to a paused study.
  owner            TEXT,
  cancel_requested INTEGER NOT NULL DEFAULT 0,
  created_at       TEXT NOT NULL,
  started_at       TEXT,
  ended_at         TEXT,
  deleted_at       TEXT,
  product_version  TEXT NOT NULL,
  data_hash        TEXT NOT NULL REFERENCES data,
  continued_from   INTEGER REFERENCES runs ON DELETE SET NULL,
  study_id         INTEGER REFERENCES studies,
  study_index      INTEGER,
  study_point      TEXT,
  model            TEXT NOT NULL,
  source           TEXT NOT NULL,
  qubits           INTEGER,
  term_count       INTEGER NOT NULL,
  beta             REAL NOT NULL,
  seed             INTEGER,
  solver           TEXT NOT NULL,
  engine           TEXT,
  iterations       INTEGER,
  evaluations      INTEGER,
  seconds          REAL,
  residual         REAL,
  loss             REAL,
  entropy          REAL,
  tags             TEXT NOT NULL DEFAULT '[]',
  notes            TEXT NOT NULL DEFAULT '',
  -- What the history's search looks through.
  words            TEXT GENERATED ALWAYS AS (lower('#' || id || ' ' || name || ' ' || model || ' '
                     || source || ' ' || solver || ' ' || status || ' ' || tags || ' ' || notes)) STORED
) STRICT;

CREATE INDEX runs_by_owner ON runs (owner, status) WHERE owner IS NOT NULL;
CREATE INDEX runs_by_study ON runs (study_id) WHERE study_id IS NOT NULL;
CREATE INDEX runs_by_status ON runs (status);
CREATE INDEX runs_deleted ON runs (deleted_at) WHERE deleted_at IS NOT NULL;

-- The experiment without its data, and the result without its terms, as JSON.
CREATE TABLE run_documents (
  run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
  setup  TEXT NOT NULL,
  result TEXT
) STRICT;

-- The last coefficients of a run that has not ended. They move to `terms` when it does.
CREATE TABLE snapshots (
  run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
  json   TEXT NOT NULL
) STRICT;

CREATE TABLE terms (
  run_id       INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  position     INTEGER NOT NULL,
  term         TEXT NOT NULL,
  mu           REAL NOT NULL,
  error        REAL,
  engine_error REAL,
  target       REAL,
  target_error REAL,
  raw_target   REAL,
  fitted       REAL,
  true_mu      REAL,
  fixed        INTEGER NOT NULL,
  unbounded    INTEGER NOT NULL,
  PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

-- `loss` is null where the true minimum is unknown: subtract the run's least objective.
CREATE TABLE iterations (
  run_id      INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  iteration   INTEGER NOT NULL,
  evaluations INTEGER NOT NULL,
  seconds     REAL NOT NULL,
  objective   REAL NOT NULL,
  loss        REAL,
  residual    REAL NOT NULL,
  PRIMARY KEY (run_id, iteration)
) STRICT, WITHOUT ROWID;

CREATE TABLE data_sets (
  id         INTEGER PRIMARY KEY AUTOINCREMENT,
  name       TEXT NOT NULL UNIQUE,
  created_at TEXT NOT NULL,
  data_hash  TEXT NOT NULL REFERENCES data,
  format     TEXT NOT NULL,
  notices    TEXT NOT NULL
) STRICT;

CREATE TABLE designs (
  name     TEXT PRIMARY KEY,
  saved_at TEXT NOT NULL,
  setup    TEXT NOT NULL,
  -- The solvers to run, and where the targets come from.
  plan     TEXT NOT NULL
) STRICT;

CREATE TABLE preferences (
  key   TEXT PRIMARY KEY,
  value TEXT NOT NULL
) STRICT;
