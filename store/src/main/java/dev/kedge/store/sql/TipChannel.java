package dev.kedge.store.sql;

/** The channel on which the writer announces each commit that moves the tip. */
public final class TipChannel {
    public static final String NAME = "kedge_tip";

    private TipChannel() {}
}
