-- The shape of every packed tree. A row is a leaf, with the entries from `low` on and before `bound`: see Tree. This table stays empty.
CREATE TABLE packed_tree (
    low     bytea NOT NULL,
    bound   bytea PRIMARY KEY,
    entries bytea NOT NULL,
    label   bytea
);
ALTER TABLE packed_tree ALTER entries SET STORAGE PLAIN;

-- The entries that a first sync has not put into their trees yet: see Drafts.
CREATE TABLE draft (
    run     integer NOT NULL,
    part    integer NOT NULL,
    tree    text    NOT NULL,
    entries bytea   NOT NULL,
    PRIMARY KEY (tree, run, part)
);
ALTER TABLE draft ALTER entries SET STORAGE EXTERNAL;
