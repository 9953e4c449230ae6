-- Effective mints and burns, in chain order and by policy: see MintRow.
CREATE TABLE mint (LIKE packed_tree INCLUDING ALL);
CREATE TABLE mint_policy (LIKE packed_tree INCLUDING ALL);

-- The same by asset, each with the running totals: see MintTally.
CREATE TABLE mint_tally (LIKE packed_tree INCLUDING ALL);
