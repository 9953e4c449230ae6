-- The valid transactions with metadata under each label, and how many they are. A label is its 64 bits.
CREATE TABLE metadata_entry (
    label    bigint NOT NULL,
    position bigint NOT NULL
);
CREATE INDEX metadata_entry_read ON metadata_entry (label, position);
CREATE INDEX metadata_entry_undo ON metadata_entry (slot_of(position));
ALTER TABLE metadata_entry ALTER label SET STATISTICS 0;

CREATE TABLE metadata_label (
    label   bigint PRIMARY KEY,
    entries bigint NOT NULL
);
