-- An output moves from utxo to spent_output when it is spent. The large table is then only ever appended to,
-- and the unspent outputs are found without passing a spent one.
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

CREATE TABLE spent_output (
    position       bigint   NOT NULL,
    spent_position bigint   NOT NULL,
    address_id     bigint   NOT NULL,
    payment_id     bigint,
    stake_id       bigint,
    index          integer  NOT NULL,
    cbor_start     integer  NOT NULL,
    cbor_length    integer  NOT NULL,
    -- See Lifetime: it finds the outputs that were alive at a past block. 0 if spent in its own block.
    level          smallint NOT NULL,
    has_assets     boolean  NOT NULL,
    locked         boolean  NOT NULL,
    lovelace       numeric  NOT NULL
);
-- It also finds one transaction's inputs.
CREATE INDEX spent_output_spender_undo ON spent_output ((spent_position + 0));
-- On an expression, so that the planner cannot take it for one of the three below.
CREATE INDEX spent_output_read ON spent_output ((level::integer), position, index) WHERE level > 0;
CREATE INDEX spent_output_address_read ON spent_output (address_id, level, position, index) WHERE level > 0;
CREATE INDEX spent_output_payment_read ON spent_output (payment_id, level, position, index)
    WHERE level > 0 AND payment_id IS NOT NULL;
CREATE INDEX spent_output_stake_read ON spent_output (stake_id, level, position, index)
    WHERE level > 0 AND stake_id IS NOT NULL;
ALTER TABLE spent_output ALTER address_id SET STATISTICS 0, ALTER payment_id SET STATISTICS 0,
    ALTER stake_id SET STATISTICS 0, ALTER level SET STATISTICS 0;

-- Where Allegra took the unredeemed vouchers out of the UTxO set, if there were any. See VoucherReturn.
CREATE TABLE voucher_return (
    position bigint PRIMARY KEY
);
