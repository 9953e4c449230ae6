-- These tables tell what is held as of any of the last k blocks: see HoldingWindow.
CREATE TABLE holding_window (
    horizon bigint NOT NULL,
    slot    bigint NOT NULL,
    -- The horizon when what had ended by it was last taken out.
    swept   bigint NOT NULL
);
INSERT INTO holding_window VALUES (-2, -2, -2);

-- What each owner holds, and the outputs that hold each asset: see HoldingList.
CREATE TABLE holding (LIKE packed_tree INCLUDING ALL);

-- The holdings that each block of the window changed: see HoldingLog.
CREATE TABLE holding_change (LIKE packed_tree INCLUDING ALL);
