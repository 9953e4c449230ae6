-- These two pack and unpack an entry of a run: see HistoryRun.
CREATE FUNCTION history_entry(last bigint, at bigint, relations bigint) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (CASE WHEN last - at < 17179869184 THEN last - at
             ELSE (1::bigint << 34) | (((last >> 20) - (at >> 20)) << 9) | (at & 511) END << 29) | relations;

CREATE FUNCTION history_position(last bigint, entry bigint) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN entry >= 0 THEN last - (entry >> 29)
            ELSE (((last >> 20) - ((entry >> 38) & 33554431)) << 20) | ((entry >> 29) & 511) END;

-- The relation bits that any entry of a run has.
CREATE FUNCTION history_relations(entries bigint[]) RETURNS bigint LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
    bits  bigint := 0;
    entry bigint;
BEGIN
    FOREACH entry IN ARRAY entries LOOP
        bits := bits | entry;
    END LOOP;
    RETURN bits & 536870911;
END $$;

-- The transactions that touch a key, in runs that never overlap: see HistoryRun. A row for each would take three
-- times the space. Where a run ends depends on how the blocks were batched, so only the view is a fact of the chain.
CREATE TABLE history_run (
    key_id        bigint   NOT NULL,
    last_position bigint   NOT NULL,
    entries       bigint[] NOT NULL
);
CREATE INDEX history_run_read ON history_run (key_id, last_position);
CREATE INDEX history_run_undo ON history_run (slot_of(last_position));
-- This finds a rare relation in a long history: see SiftedHistory.
CREATE INDEX history_run_relations_read ON history_run ((key_id + 0), history_relations(entries), last_position);
-- No plan depends on the entries, and sorting their samples is slow.
ALTER TABLE history_run ALTER key_id SET STATISTICS 0, ALTER entries SET STATISTICS 0;

-- One row per key and transaction. The bits are those of Relation.
CREATE VIEW history AS
SELECT key_id, history_position(last_position, entry) AS position, (entry & 536870911)::integer AS relations
FROM history_run, unnest(entries) entry;

-- The history entries of a first sync's latest batches, which are not in runs yet: see HistoryDrafts.
CREATE TABLE history_draft (
    first_position bigint PRIMARY KEY,
    entry_count    integer NOT NULL,
    entries        bytea   NOT NULL
);
ALTER TABLE history_draft ALTER entries SET STORAGE EXTERNAL;

-- The transactions that pay a script something of a policy. For the key, see ShortKey.
CREATE TABLE script_policy (
    pair_key bigint NOT NULL,
    position bigint NOT NULL
);
CREATE INDEX script_policy_read ON script_policy (pair_key, position);
CREATE INDEX script_policy_undo ON script_policy (slot_of(position));
ALTER TABLE script_policy ALTER pair_key SET STATISTICS 0;
