-- The ledger. These tables answer as of any block, and are also all that a writer needs to load the ledger's state again.
-- Accounts and pools go by the numbers that the ledger gives them. A boundary has the position of the block that crosses it,
-- and one more for each boundary before it that the same block crosses.

-- Why the ledger stopped at this slot. It has one row at most, and a rollback to before that slot lets the ledger go on.
CREATE TABLE ledger_fault (
    slot   bigint NOT NULL,
    reason text   NOT NULL,
    -- The name of a LedgerFault.Lack, if the ledger wants something that the user can give.
    lack   text
);

-- Each version of each entry of each Book. A null value removes the entry.
CREATE TABLE ledger_entry (
    slot  bigint   NOT NULL,
    book  smallint NOT NULL,
    key   bytea    NOT NULL,
    value bytea,
    PRIMARY KEY (book, key, slot)
);
CREATE INDEX ledger_entry_undo ON ledger_entry ((slot + 0));

-- The keys of the epochs, pools, DReps and proposals, in the order in which the chain brought them.
CREATE TABLE ledger_listing (
    position bigint   NOT NULL,
    rank     integer  NOT NULL,
    book     smallint NOT NULL,
    key      bytea    NOT NULL,
    PRIMARY KEY (book, position, rank)
);
CREATE INDEX ledger_listing_undo ON ledger_listing (slot_of(position));

-- How each block changed the Figures. At every 256th height the row has them whole instead.
CREATE TABLE ledger_figures (
    slot    bigint PRIMARY KEY,
    whole   boolean NOT NULL,
    figures bytea   NOT NULL
);
CREATE INDEX ledger_figures_whole ON ledger_figures ((slot + 0)) WHERE whole;

CREATE TABLE pool_number (
    slot       bigint  NOT NULL,
    number     integer PRIMARY KEY,
    credential bytea   NOT NULL
);
CREATE INDEX pool_number_undo ON pool_number (slot);

-- Each stretch for which a pool was registered, and for which a retirement of it stood, between the slots that began and ended it.
CREATE TABLE pool_roll (
    since bigint  NOT NULL,
    until bigint,
    -- At whose start it retires, or -1 for a registration.
    epoch bigint  NOT NULL,
    -- Its order among the epoch's standing retirements. A registration has the pool's number.
    rank  integer NOT NULL,
    pool  integer NOT NULL
);
CREATE INDEX pool_roll_standing ON pool_roll (epoch, rank) WHERE until IS NULL;
CREATE INDEX pool_roll_undo ON pool_roll (since);
CREATE INDEX pool_roll_until_undo ON pool_roll (until) WHERE until IS NOT NULL;

-- Each stake credential, from its first registration on.
CREATE TABLE account (
    slot       bigint  NOT NULL,
    number     integer PRIMARY KEY,
    credential bytea   NOT NULL
);
CREATE INDEX account_credential_read ON account USING hash (credential);
CREATE INDEX account_undo ON account (slot);

-- An account's Standing after each block that changed it.
CREATE TABLE account_standing (
    slot           bigint  NOT NULL,
    deposit        bigint  NOT NULL,
    pointer        bigint  NOT NULL,
    account        integer NOT NULL,
    late_epoch     integer NOT NULL,
    registered     boolean NOT NULL,
    was_registered boolean NOT NULL,
    PRIMARY KEY (account, slot)
);
CREATE INDEX account_standing_undo ON account_standing ((slot + 0));

-- Each delegation that the ledger has held, to a pool or to a DrepChoice, from its certificate until the slot that ended it.
CREATE TABLE delegator (
    position bigint  NOT NULL,
    until    bigint,
    account  integer NOT NULL,
    rank     integer NOT NULL,
    pool     integer,
    drep     bytea
);
CREATE INDEX delegator_account ON delegator (account, (pool IS NULL), position, rank);
CREATE INDEX delegator_pool_read ON delegator (pool, position, rank) WHERE until IS NULL AND pool IS NOT NULL;
CREATE INDEX delegator_drep_read ON delegator (drep, position, rank) WHERE until IS NULL AND drep IS NOT NULL;
CREATE INDEX delegator_option_read ON delegator (drep, position, rank) WHERE length(drep) = 1;
CREATE INDEX delegator_undo ON delegator (slot_of(position));
CREATE INDEX delegator_until_undo ON delegator (until) WHERE until IS NOT NULL;
ALTER TABLE delegator ALTER pool SET STATISTICS 0, ALTER drep SET STATISTICS 0;

-- The boundary that took an epoch's snapshot, and the one that paid its members. A snapshot with nobody in it has no rows anywhere.
CREATE TABLE snapshot_event (
    position       bigint  NOT NULL,
    -- That of the boundary that took it.
    stake_position bigint  NOT NULL,
    epoch          bigint  NOT NULL,
    size           integer NOT NULL,
    paid           boolean NOT NULL,
    PRIMARY KEY (paid, position)
);
CREATE UNIQUE INDEX snapshot_event_epoch ON snapshot_event (epoch, paid);
CREATE INDEX snapshot_event_undo ON snapshot_event (slot_of(position));

-- A snapshot's accounts by rank, 128 to a page, each with its pool and its stake. A row for each would take five times the space.
CREATE TABLE stake_page (
    position  bigint  NOT NULL,
    page      integer NOT NULL,
    -- The first account's credential, spelt so that it sorts in the ledger's order.
    first_key bytea   NOT NULL,
    entries   bytea   NOT NULL,
    PRIMARY KEY (position, page)
);
CREATE INDEX stake_page_key_read ON stake_page ((position + 0), first_key);

-- What each account of a stake_page was paid as a member.
CREATE TABLE reward_page (
    position bigint  NOT NULL,
    page     integer NOT NULL,
    lovelace bytea   NOT NULL,
    PRIMARY KEY (position, page)
);

-- The PoolStake of each pool that has stake in a snapshot.
CREATE TABLE pool_stake (
    position bigint  NOT NULL,
    pool     integer NOT NULL,
    summary  bytea   NOT NULL,
    PRIMARY KEY (position, pool)
);
CREATE INDEX pool_stake_pool_read ON pool_stake ((pool + 0), position);

-- The pools and DReps that have stake in the epoch that the block in a slot entered, each by its place in ledger_listing.
CREATE TABLE stake_rank (
    slot     bigint   NOT NULL,
    position bigint   NOT NULL,
    rank     integer  NOT NULL,
    book     smallint NOT NULL,
    lovelace numeric  NOT NULL,
    PRIMARY KEY (slot, book, lovelace, position, rank)
);

-- The ranks of a pool's accounts in a snapshot, 512 to a row, each as its distance from the one before.
CREATE TABLE pool_members (
    position   bigint  NOT NULL,
    pool       integer NOT NULL,
    first_rank integer NOT NULL,
    ranks      bytea   NOT NULL,
    PRIMARY KEY (position, pool, first_rank)
);

-- How many blocks a pool made in an epoch that has ended, unless it made none.
CREATE TABLE pool_blocks (
    position bigint  NOT NULL,
    epoch    bigint  NOT NULL,
    pool     integer NOT NULL,
    blocks   integer NOT NULL,
    PRIMARY KEY (pool, epoch)
);
CREATE INDEX pool_blocks_undo ON pool_blocks (position);

-- What a pool's members were paid in all for an epoch, unless that is nothing.
CREATE TABLE pool_reward (
    position bigint  NOT NULL,
    epoch    bigint  NOT NULL,
    lovelace bigint  NOT NULL,
    pool     integer NOT NULL,
    PRIMARY KEY (pool, epoch)
);
CREATE INDEX pool_reward_undo ON pool_reward (position);

-- Every payment to an account but a member's reward. See RewardType. The ranks lie above those of any snapshot.
CREATE TABLE payout (
    position bigint   NOT NULL,
    epoch    bigint   NOT NULL,
    lovelace bigint   NOT NULL,
    rank     integer  NOT NULL,
    account  integer  NOT NULL,
    pool     integer,
    type     smallint NOT NULL,
    PRIMARY KEY (position, rank)
);
CREATE INDEX payout_account_read ON payout (account, position, rank);
CREATE INDEX payout_pool_read ON payout (pool, position, rank) WHERE pool IS NOT NULL;
CREATE INDEX payout_type_read ON payout (type, position, rank) WHERE type > 1;
ALTER TABLE payout ALTER account SET STATISTICS 0, ALTER pool SET STATISTICS 0, ALTER type SET STATISTICS 0;

-- All that each account has been paid by the start of every eighth epoch, 256 accounts to a page. A balance adds the few rewards since.
CREATE TABLE credit_page (
    slot     bigint  NOT NULL,
    page     integer NOT NULL,
    lovelace bytea   NOT NULL,
    PRIMARY KEY (page, slot)
);
CREATE INDEX credit_page_undo ON credit_page ((slot + 0));

-- The Nonces on entering each epoch. They end where a header that an older version stored lacks its part.
CREATE TABLE epoch_nonce (
    epoch       bigint PRIMARY KEY,
    slot        bigint NOT NULL,
    nonce       bytea  NOT NULL,
    evolving    bytea  NOT NULL,
    candidate   bytea  NOT NULL,
    last_parent bytea
);
CREATE INDEX epoch_nonce_undo ON epoch_nonce (slot);
