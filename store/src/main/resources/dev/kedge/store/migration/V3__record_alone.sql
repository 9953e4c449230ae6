-- From this format on, a migration changes only the record: the tables that hold what came from outside. The derived tables
-- are described by each package's tables.sql, and are replaced in this same transaction: see DerivedTables.

DROP TABLE backfill, pending_index, upgraded_index;

-- These derived tables of the older formats have no successor of the same name and kind.
DROP VIEW history;
DROP TABLE history_run, history_draft, spent_output, holding_output;
DROP TABLE datum, redeemer_datum;
DROP FUNCTION history_entry, history_position;

-- Every request and every writer of the older versions reads this column, so they fail, and never misread the new tables.
ALTER TABLE chain RENAME start_hash TO started_after;

-- Whether a private network starts below protocol version 10, which has other rules for DReps.
ALTER TABLE chain ADD starts_before_version_10 boolean NOT NULL DEFAULT false;

-- What each block adds to the next epoch's nonce. Null in Byron, and in the headers that the second format stored.
ALTER TABLE block_header ADD nonce bytea;
-- It has the block's position and not its slot, so that the planner cannot take the primary key for it.
CREATE INDEX block_header_issuer_read ON block_header (substring(issuer FROM 2 FOR 8), (slot << 20));

-- While this has its one row, headers from that slot on may lack their part of the nonce, and `import` fills it in.
CREATE TABLE nonce_gap (
    first_slot bigint NOT NULL
);
INSERT INTO nonce_gap SELECT slot FROM block_header JOIN block USING (slot) WHERE vrf_key IS NOT NULL ORDER BY slot LIMIT 1;

-- The LedgerFiles of a private network. One row, unless the index has not been given them.
CREATE TABLE ledger_genesis (
    files text NOT NULL
);

-- The transactions that were sent through this index, until they have been confirmed or dropped for k blocks.
CREATE TABLE sent_tx (
    -- In the order of arrival.
    number        bigint      NOT NULL,
    -- The slot of its block if it is confirmed, and otherwise of the tip when it got its status.
    since_slot    bigint      NOT NULL,
    ttl           bigint      NOT NULL,
    arrived       timestamptz NOT NULL DEFAULT now(),
    -- It rises whenever the transaction must be offered again.
    round         integer     NOT NULL DEFAULT 0,
    -- These and the named outputs are described by Waiting.
    places        integer     NOT NULL,
    consumed      integer     NOT NULL,
    knew_inputs   boolean     NOT NULL,
    changes_more  boolean     NOT NULL,
    status        text        NOT NULL CHECK (status IN ('pending', 'confirmed', 'dropped')),
    hash          bytea       PRIMARY KEY,
    caller        text        NOT NULL,
    reason        text,
    named_txs     bytea[]     NOT NULL,
    named_indexes integer[]   NOT NULL,
    addresses     bytea[]     NOT NULL,
    credentials   bytea[]     NOT NULL,
    cbor          bytea       NOT NULL
);
CREATE INDEX sent_tx_pending ON sent_tx (number) WHERE status = 'pending';
CREATE INDEX sent_tx_settled ON sent_tx (since_slot) WHERE status <> 'pending';

-- One row. The version rises with each write of blocks and each arrival.
CREATE TABLE pending_state (
    version    bigint NOT NULL,
    -- Where the writer serves the API.
    writer_url text
);
INSERT INTO pending_state VALUES (0);
