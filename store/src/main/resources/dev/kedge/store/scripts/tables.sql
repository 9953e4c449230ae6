-- The transactions that spell out each datum, each redeemer's argument and each script: see Preimage.
CREATE TABLE preimage (LIKE packed_tree INCLUDING ALL);

-- Each script, at the first transaction that spells it out. Its hash has a 1 before it, as a credential's has.
CREATE TABLE script (
    position bigint NOT NULL,
    hash     bytea  NOT NULL
);
CREATE INDEX script_hash ON script USING hash (hash);
CREATE INDEX script_undo ON script (position);

-- The transactions that created an output with a reference script. For the key, see ShortKey.
CREATE TABLE script_output (
    script_key bigint NOT NULL,
    position   bigint NOT NULL
);
CREATE INDEX script_output_read ON script_output (script_key, position);
CREATE INDEX script_output_undo ON script_output (slot_of(position));
ALTER TABLE script_output ALTER script_key SET STATISTICS 0;
