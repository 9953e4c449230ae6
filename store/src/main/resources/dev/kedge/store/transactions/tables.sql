CREATE TABLE tx (
    position        bigint PRIMARY KEY,
    valid           boolean NOT NULL,
    hash            bytea   NOT NULL,
    -- Null only where it follows from inputs that a partial index lacks.
    fee             numeric,
    ttl             numeric,
    -- The 64 bits of each unsigned label.
    metadata_labels bigint[]
);
CREATE INDEX tx_hash_read ON tx USING hash (hash);

-- All transactions by fee and by ttl: see TxOrder.
CREATE TABLE tx_order (LIKE packed_tree INCLUDING ALL);

-- The transactions of a matched index that touch none of its keys. They register or retire a pool or a DRep.
CREATE TABLE bystander (
    position bigint PRIMARY KEY
);

-- What is left of the pruned transactions: see GoneTransactions.
CREATE TABLE gone_tx (LIKE packed_tree INCLUDING ALL);
CREATE TABLE named_tx (LIKE packed_tree INCLUDING ALL);
