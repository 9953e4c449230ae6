-- Each datum, at the first transaction that spells it out.
CREATE TABLE datum (
    position bigint NOT NULL,
    hash     bytea  NOT NULL
);
CREATE INDEX datum_hash ON datum USING hash (hash);
CREATE INDEX datum_undo ON datum (position);

-- Each redeemer's argument, at the first transaction that has it.
CREATE TABLE redeemer_datum (
    position bigint NOT NULL,
    hash     bytea  NOT NULL
);
CREATE INDEX redeemer_datum_hash ON redeemer_datum USING hash (hash);
CREATE INDEX redeemer_datum_undo ON redeemer_datum (position);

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
