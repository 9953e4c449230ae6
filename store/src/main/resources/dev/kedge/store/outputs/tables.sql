-- An output leaves this table when it is spent, so the unspent ones are found without passing a spent one.
CREATE TABLE utxo (
    position    bigint  NOT NULL,
    address_id  bigint  NOT NULL,
    payment_id  bigint,
    stake_id    bigint,
    index       integer NOT NULL,
    -- Where the output lies in its transaction's CBOR.
    cbor_start  integer NOT NULL,
    cbor_length integer NOT NULL,
    has_assets  boolean NOT NULL,
    -- Whether its payment part is a script.
    locked      boolean NOT NULL,
    lovelace    numeric NOT NULL,
    tx_hash     bytea   NOT NULL,
    PRIMARY KEY (position, index)
);
-- Spent rows gather under the busiest addresses, and slow their pages by their number, however large the table is.
ALTER TABLE utxo SET (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 20000, autovacuum_vacuum_cost_limit = 2000);
CREATE UNIQUE INDEX utxo_ref ON utxo (tx_hash, index);
CREATE INDEX utxo_address_read ON utxo (address_id, position, index);
CREATE INDEX utxo_payment_read ON utxo (payment_id, position, index) WHERE payment_id IS NOT NULL;
CREATE INDEX utxo_stake_read ON utxo (stake_id, position, index) WHERE stake_id IS NOT NULL;
CREATE INDEX utxo_plain_address_read ON utxo (address_id, position, index) WHERE NOT has_assets;
CREATE INDEX utxo_plain_payment_read ON utxo (payment_id, position, index) WHERE NOT has_assets AND payment_id IS NOT NULL;
CREATE INDEX utxo_lovelace_read ON utxo (lovelace, (position + 0), index) WHERE index >= 0;
CREATE INDEX utxo_lovelace_address_read ON utxo ((address_id + 0), lovelace, (position + 0), index);
CREATE INDEX utxo_lovelace_payment_read ON utxo ((payment_id + 0), lovelace, (position + 0), index) WHERE payment_id + 0 IS NOT NULL;
CREATE INDEX utxo_lovelace_stake_read ON utxo ((stake_id + 0), lovelace, (position + 0), index) WHERE stake_id + 0 IS NOT NULL;
ALTER TABLE utxo ALTER address_id SET STATISTICS 0, ALTER payment_id SET STATISTICS 0, ALTER stake_id SET STATISTICS 0;

-- Each spent output with its spender. The rest of it is among that one's inputs.
CREATE TABLE output_spender (LIKE packed_tree INCLUDING ALL);

-- The same under each of its owners, by how long it lived. That finds the outputs that were alive at a past block: see Lifetime.
CREATE TABLE output_life (LIKE packed_tree INCLUDING ALL);

-- Where Allegra took the unredeemed vouchers out of the UTxO set, if there were any. See VoucherReturn.
CREATE TABLE voucher_return (
    position bigint PRIMARY KEY
);
