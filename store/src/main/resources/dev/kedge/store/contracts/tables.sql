-- The transactions that have each kind of event of an exchange's pair. For the key, see ShortKey.
CREATE TABLE dex_event (
    event_key bigint NOT NULL,
    position  bigint NOT NULL
);
CREATE INDEX dex_event_read ON dex_event (event_key, position);
CREATE INDEX dex_event_undo ON dex_event (slot_of(position));
ALTER TABLE dex_event ALTER event_key SET STATISTICS 0;

-- Each output that a projected-NFT contract would read, whatever its script, and each claim of one. For the keys, see ShortKey.
CREATE TABLE projected_nft (
    owner_key     bigint NOT NULL,
    position      bigint NOT NULL,
    -- The output's own key if it is unlocking, by which its claim finds the owner.
    unlocking_key bigint
);
CREATE INDEX projected_nft_read ON projected_nft (owner_key, position);
CREATE INDEX projected_nft_unlocking ON projected_nft (unlocking_key) WHERE unlocking_key IS NOT NULL;
CREATE INDEX projected_nft_undo ON projected_nft (slot_of(position));
ALTER TABLE projected_nft ALTER owner_key SET STATISTICS 0;
