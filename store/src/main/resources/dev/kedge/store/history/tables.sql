-- The transactions that touch each key: see HistoryEntries.
CREATE TABLE history (LIKE packed_tree INCLUDING ALL);
-- This finds a rare relation in a long history: see SiftedHistory.
CREATE INDEX history_label ON history (label, (bound || '')) WHERE label IS NOT NULL;

-- All that each owner has been paid of each asset, and in how many transactions its outputs moved: see ReceivedSums.
CREATE TABLE received (LIKE packed_tree INCLUDING ALL);

-- The transactions that pay an owner something of a policy: see PolicyPayments.
CREATE TABLE policy_payment (LIKE packed_tree INCLUDING ALL);
