-- The sums of each block that has transactions. The fees are null where one of them is.
CREATE TABLE block_total (
    slot   bigint PRIMARY KEY,
    fees   numeric,
    output numeric NOT NULL
);

-- What the blocks after genesis add up to, at every 16th height. An epoch's totals are the difference of two rows, and a few blocks.
CREATE TABLE block_tally (
    slot         bigint PRIMARY KEY,
    blocks       bigint  NOT NULL,
    transactions bigint  NOT NULL,
    -- How many of the blocks have fees that are not known.
    unknown_fees bigint  NOT NULL,
    fees         numeric NOT NULL,
    output       numeric NOT NULL
);

-- The last block whose history has gone, and where the Sweep stands. Only a pruned index has its one row.
CREATE TABLE pruned (
    slot       bigint NOT NULL,
    height     bigint NOT NULL,
    hash       bytea  NOT NULL,
    swept_tree text   NOT NULL,
    swept_to   bytea  NOT NULL
);
