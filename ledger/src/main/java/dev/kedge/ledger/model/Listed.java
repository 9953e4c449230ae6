package dev.kedge.ledger.model;

/** Something that is listed in the order in which the chain brought it. */
public interface Listed {
    ChainPlace firstSeen();
}
