-- The outputs that each transaction spends or refers to, with all that the utxo table had of them: see NamedOutput.
CREATE TABLE tx_input (LIKE packed_tree INCLUDING ALL);
