/**
 * Entry n takes a database from format n to format n + 1. Add to the end; never edit an entry that has been released.
 * Columns marked JSON hold the types of src/main/protocol and src/solver/study/results.ts.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE blobs (
    id TEXT PRIMARY KEY, -- the SHA-256 of the content
    bytes INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE pieces (
    blob TEXT NOT NULL REFERENCES blobs ON DELETE CASCADE,
    position INTEGER NOT NULL, -- of its first byte
    data BLOB NOT NULL,
    PRIMARY KEY (blob, position)
  ) STRICT;

  CREATE TABLE meshes (
    id TEXT PRIMARY KEY,
    record TEXT NOT NULL, -- JSON
    arrays TEXT NOT NULL REFERENCES blobs,
    files TEXT REFERENCES blobs, -- those it was read from
    keep_until INTEGER NOT NULL -- even if nothing uses it; in milliseconds since 1970
  ) STRICT;

  CREATE TABLE runs (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    notes TEXT NOT NULL DEFAULT '',
    created TEXT NOT NULL,
    status TEXT NOT NULL,
    error TEXT,
    owner TEXT, -- while it is running
    problem TEXT NOT NULL, -- JSON: the case
    mesh TEXT NOT NULL REFERENCES meshes,
    frequency_count INTEGER NOT NULL,
    has_fields INTEGER NOT NULL,
    revision INTEGER NOT NULL DEFAULT 0,
    deleted INTEGER -- in milliseconds since 1970
  ) STRICT;

  CREATE TABLE thumbnails (
    run TEXT PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    png BLOB NOT NULL
  ) STRICT;

  CREATE TABLE results (
    run TEXT NOT NULL REFERENCES runs ON DELETE CASCADE,
    result INTEGER NOT NULL,
    frequency REAL NOT NULL,
    wavenumber REAL NOT NULL,
    stop TEXT,
    warnings TEXT NOT NULL DEFAULT '[]', -- JSON
    PRIMARY KEY (run, result)
  ) STRICT;

  CREATE TABLE steps (
    run TEXT NOT NULL,
    result INTEGER NOT NULL,
    step INTEGER NOT NULL,
    figures TEXT NOT NULL, -- JSON
    mesh TEXT REFERENCES blobs, -- these three are null when only the figures are kept
    coefficients TEXT REFERENCES blobs,
    indicators TEXT REFERENCES blobs,
    PRIMARY KEY (run, result, step),
    FOREIGN KEY (run, result) REFERENCES results ON DELETE CASCADE
  ) STRICT;
  CREATE INDEX steps_by_mesh ON steps (mesh);
  CREATE INDEX steps_by_coefficients ON steps (coefficients);
  CREATE INDEX steps_by_indicators ON steps (indicators);

  CREATE TABLE settings (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL -- JSON
  ) STRICT;

  CREATE TABLE draft (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    value TEXT NOT NULL -- JSON
  ) STRICT;
  `,
  // Only new tables, so that a read-only database of format 1 can still be read, and a run that an older version is
  // solving can finish. From this format on, a packed mesh may have `curvature`.
  `
  CREATE TABLE step_arrays (
    run TEXT NOT NULL,
    result INTEGER NOT NULL,
    step INTEGER NOT NULL,
    name TEXT NOT NULL, -- 'orders', a byte for each cell; or 'basis' and 'weights', in place of the coefficients
    blob TEXT NOT NULL REFERENCES blobs,
    PRIMARY KEY (run, result, step, name),
    FOREIGN KEY (run, result, step) REFERENCES steps ON DELETE CASCADE
  ) STRICT;
  CREATE INDEX step_arrays_by_blob ON step_arrays (blob);

  CREATE TABLE run_arrays (
    run TEXT NOT NULL REFERENCES runs ON DELETE CASCADE,
    name TEXT NOT NULL,
    blob TEXT NOT NULL REFERENCES blobs, -- packed data of the whole run, such as a sweep's reduced model
    PRIMARY KEY (run, name)
  ) STRICT;
  CREATE INDEX run_arrays_by_blob ON run_arrays (blob);

  CREATE TABLE modes (
    run TEXT NOT NULL,
    result INTEGER NOT NULL, -- its frequency is the mode's, and its steps hold the shape
    figures TEXT NOT NULL, -- JSON
    PRIMARY KEY (run, result),
    FOREIGN KEY (run, result) REFERENCES results ON DELETE CASCADE
  ) STRICT;

  CREATE TABLE studies (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    notes TEXT NOT NULL DEFAULT '',
    created TEXT NOT NULL,
    problem TEXT NOT NULL, -- JSON: the case, with all the values of its parameters
    mesh TEXT NOT NULL REFERENCES meshes -- whose files give further variants
  ) STRICT;

  CREATE TABLE variants (
    run TEXT PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    study TEXT NOT NULL REFERENCES studies,
    parameters TEXT NOT NULL -- JSON: this run's value of each
  ) STRICT;
  CREATE INDEX variants_by_study ON variants (study);

  CREATE TABLE views (
    run TEXT NOT NULL REFERENCES runs ON DELETE CASCADE,
    name TEXT NOT NULL, -- empty for the view as it was last left
    state TEXT NOT NULL, -- JSON
    PRIMARY KEY (run, name)
  ) STRICT;
  `,
]
