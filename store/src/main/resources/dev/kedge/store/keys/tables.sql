-- The first-seen tables. Their look-ups are hash indexes because a Byron address can outgrow a B-tree entry.
CREATE TABLE address (
    position    bigint  NOT NULL,
    id          bigint  NOT NULL,
    rank        integer NOT NULL,
    -- The index of a base address's first output; else 0.
    paid_output integer NOT NULL,
    bytes       bytea   NOT NULL,
    -- Null unless this is a base address that its first transaction names without paying it: see FirstPayments.
    first_paid  bigint,
    PRIMARY KEY (position, rank)
);
CREATE INDEX address_bytes ON address USING hash (bytes);
CREATE INDEX address_paid_late ON address (first_paid, (short_key(bytes, 2) # short_key(bytes, 30))) WHERE first_paid IS NOT NULL;
-- Base addresses by their stake part and their first payment. The links of a credential do not tell which part it is.
CREATE INDEX address_stake_read ON address (short_key(bytes, 30), coalesce(first_paid, position), paid_output) WHERE bytes < '\x40';
ALTER TABLE address ALTER first_paid SET STATISTICS 0;

CREATE TABLE credential (
    position bigint  NOT NULL,
    id       bigint  NOT NULL,
    rank     integer NOT NULL,
    -- 0 for a key or 1 for a script, then the hash.
    bytes    bytea   NOT NULL,
    PRIMARY KEY (position, rank)
);
CREATE INDEX credential_bytes ON credential USING hash (bytes);

CREATE TABLE policy (
    position bigint  NOT NULL,
    id       bigint  NOT NULL,
    rank     integer NOT NULL,
    bytes    bytea   NOT NULL,
    PRIMARY KEY (position, rank)
);
CREATE INDEX policy_bytes ON policy USING hash (bytes);

-- Assets by their first appearance, by policy and name, and in the orders that only readers need: see AssetEntries.
CREATE TABLE asset (LIKE packed_tree INCLUDING ALL);
CREATE TABLE asset_name (LIKE packed_tree INCLUDING ALL);
CREATE TABLE asset_order (LIKE packed_tree INCLUDING ALL);

-- Each credential of each address: see AddressLinks.
CREATE TABLE address_link (LIKE packed_tree INCLUDING ALL);
