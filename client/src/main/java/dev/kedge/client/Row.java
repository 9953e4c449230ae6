package dev.kedge.client;

/** An item of a list. */
public interface Row {
    /** The slot of its block, which decides whether a rollback takes it. Genesis is at -1. */
    long slot();
}
