-- Effective mints and burns.
CREATE TABLE mint (
    position  bigint  NOT NULL,
    asset_id  bigint  NOT NULL,
    policy_id bigint  NOT NULL,
    rank      integer NOT NULL,
    -- A positive mint whose transaction has a CIP-25 entry for the asset.
    described boolean NOT NULL,
    asset     bytea   NOT NULL,
    quantity  numeric NOT NULL,
    -- The running total, so that the supply at any block is one row.
    supply    numeric NOT NULL,
    PRIMARY KEY (position, rank)
);
CREATE INDEX mint_asset ON mint (asset_id, position, rank);
CREATE INDEX mint_policy_read ON mint (policy_id, position, rank);
CREATE INDEX mint_described_read ON mint (asset_id, position) WHERE described;
ALTER TABLE mint ALTER asset_id SET STATISTICS 0, ALTER policy_id SET STATISTICS 0;

-- At every 16th mint or burn of an asset: see MintTally. Most assets have one mint, and so no row.
CREATE TABLE mint_tally (
    asset_id      bigint NOT NULL,
    position      bigint NOT NULL,
    mints         bigint NOT NULL,
    last_labelled bigint,
    PRIMARY KEY (asset_id, position)
);
CREATE INDEX mint_tally_undo ON mint_tally (slot_of(position));
ALTER TABLE mint_tally ALTER asset_id SET STATISTICS 0;
