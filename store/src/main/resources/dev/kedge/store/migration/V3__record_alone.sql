-- From this format on, a migration changes only the record: the tables that hold what came from outside. The derived tables
-- are described by each package's tables.sql, and are replaced in this same transaction: see DerivedTables.

DROP TABLE backfill, pending_index, upgraded_index;

-- Every request and every writer of the older versions reads this column, so they fail, and never misread the new tables.
ALTER TABLE chain RENAME start_hash TO started_after;

-- Whether a private network starts below protocol version 10, which has other rules for DReps.
ALTER TABLE chain ADD starts_before_version_10 boolean NOT NULL DEFAULT false;
