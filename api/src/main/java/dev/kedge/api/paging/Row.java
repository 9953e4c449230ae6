package dev.kedge.api.paging;

/** Anything that a list can page. */
public interface Row {
    RowKey key();
}
