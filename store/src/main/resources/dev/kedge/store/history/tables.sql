-- The transactions that touch each key: see HistoryEntries.
CREATE TABLE history (LIKE packed_tree INCLUDING ALL);
-- This finds a rare relation in a long history: see SiftedHistory.
CREATE INDEX history_label ON history (label, (bound || '')) WHERE label IS NOT NULL;

-- All that each owner has been paid of each asset, and in how many transactions its outputs moved: see ReceivedSums.
CREATE TABLE received (LIKE packed_tree INCLUDING ALL);

-- The transactions that pay a script something of a policy. For the key, see ShortKey.
CREATE TABLE script_policy (
    pair_key bigint NOT NULL,
    position bigint NOT NULL
);
CREATE INDEX script_policy_read ON script_policy (pair_key, position);
CREATE INDEX script_policy_undo ON script_policy (slot_of(position));
ALTER TABLE script_policy ALTER pair_key SET STATISTICS 0;
