-- The first-seen tables. Their look-ups are hash indexes because a Byron address can outgrow a B-tree entry.
CREATE TABLE address (
    position   bigint  NOT NULL,
    id         bigint  NOT NULL,
    rank       integer NOT NULL,
    bytes      bytea   NOT NULL,
    -- Null unless this is a base address that its first transaction names without paying it: see FirstPayments.
    first_paid bigint,
    PRIMARY KEY (position, rank)
);
CREATE INDEX address_bytes ON address USING hash (bytes);
CREATE INDEX address_paid_late ON address (first_paid, (short_key(bytes, 2) # short_key(bytes, 30))) WHERE first_paid IS NOT NULL;
-- Base addresses by their stake part and their first payment. The links of a credential do not tell which part it is.
CREATE INDEX address_stake_read ON address (short_key(bytes, 30), coalesce(first_paid, position)) WHERE bytes < '\x40';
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

-- The name of an asset if AssetId.text takes it for text. Otherwise it is a byte that sorts after all text.
CREATE FUNCTION asset_text(bytes bytea) RETURNS bytea LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN encode(substring(bytes FROM 29), 'hex') ~ '(?x) ^(
                [2-6]. | 7[^f]
                | (?!c2[89]) (c[2-9a-f] | d.) [89ab].
                | (?!e0[89] | ed[ab] | e280a[89a-e] | e281a[6-9]) e. ([89ab].){2}
                | (f0[9ab] | f[1-3][89ab] | f48). ([89ab].){2})*$'
            THEN substring(bytes FROM 29) ELSE '\xff' END;

CREATE TABLE asset (
    position    bigint  NOT NULL,
    id          bigint  NOT NULL,
    policy_id   bigint  NOT NULL,
    rank        integer NOT NULL,
    -- The policy, then the name.
    bytes       bytea   NOT NULL,
    fingerprint bytea   NOT NULL,
    PRIMARY KEY (position, rank)
);
CREATE INDEX asset_bytes ON asset USING hash (bytes);
CREATE INDEX asset_fingerprint_read ON asset USING hash (fingerprint);
CREATE INDEX asset_policy_read ON asset (policy_id, position, rank);
CREATE INDEX asset_name_policy_read ON asset ((policy_id + 0), substring(bytes FROM 29), (position + 0), rank);
CREATE INDEX asset_text_policy_read ON asset ((policy_id + 0), asset_text(bytes), (position + 0), rank);
ALTER TABLE asset ALTER policy_id SET STATISTICS 0;

-- Each credential of each address. Position and rank are the address's; the partner is its other credential.
CREATE TABLE address_link (
    credential_id bigint  NOT NULL,
    position      bigint  NOT NULL,
    rank          integer NOT NULL,
    partner_rank  integer,
    partner_id    bigint
);
CREATE INDEX address_link_read ON address_link (credential_id, position, rank);
CREATE INDEX address_link_pair_read ON address_link (partner_id, credential_id, position) WHERE partner_id IS NOT NULL;
CREATE INDEX address_link_undo ON address_link (slot_of(position));
ALTER TABLE address_link ALTER credential_id SET STATISTICS 0, ALTER partner_id SET STATISTICS 0;
