-- What an owner of many outputs held at the end of some blocks: see BalanceMark.
CREATE TABLE balance_mark (
    owner_id bigint   NOT NULL,
    slot     bigint   NOT NULL,
    -- About how many outputs are created or spent before the next mark of this detail.
    spacing  bigint   NOT NULL,
    role     smallint NOT NULL,
    detail   smallint NOT NULL,
    -- See Balance. Null where it is too long to be worth keeping.
    balance  bytea,
    PRIMARY KEY (owner_id, role, detail, slot)
);
CREATE INDEX balance_mark_undo ON balance_mark ((slot + 0));
ALTER TABLE balance_mark ALTER owner_id SET STATISTICS 0;

-- The slot up to which the marks have been made. One row.
CREATE TABLE balance_mark_progress (
    slot bigint NOT NULL
);
INSERT INTO balance_mark_progress VALUES (-2);
