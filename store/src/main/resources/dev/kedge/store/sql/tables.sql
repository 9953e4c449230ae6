-- What the derived tables of every package have in common.
--
-- A position is (slot << 20) + the transaction's index in its block; genesis has slot -1.
-- A rank orders the rows of one table within one transaction, by their bytes where the chain gives them no order.
-- An id names an address, credential, policy or asset. The four share one counter, and no id reaches a cursor.
--
-- There are no foreign keys: one writer keeps the tables in step, and `kedge verify` checks that it did.
-- COPY gives the columns in their order here.
-- An index named *_read or *_undo is not needed for writing, so a first sync builds it afterwards.
-- An expression such as slot_of or `+ 0`, or a condition that always holds, keeps the planner from taking one B-tree for another.
-- With no statistics on its keys, the planner picks a key's index whether one key has all the rows or none does.

CREATE FUNCTION slot_of(at bigint) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN at >> 20;

CREATE FUNCTION first_position_of(slot bigint) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN slot << 20;

-- The ShortKey of the hash that starts at this byte, counted from 1.
CREATE FUNCTION short_key(bytes bytea, start integer) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN ('x' || encode(substring(bytes FROM start FOR 8), 'hex'))::bit(64)::bigint;

-- Indexes that a first sync has put off. Nothing is served until this table is empty.
CREATE TABLE deferred_index (
    name       text PRIMARY KEY,
    definition text NOT NULL
);
