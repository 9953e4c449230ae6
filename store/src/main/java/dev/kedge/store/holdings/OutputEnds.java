package dev.kedge.store.holdings;

import dev.kedge.query.scan.RowKey;

/** The oldest and the newest of some outputs. */
record OutputEnds(RowKey oldest, RowKey newest) {
    static OutputEnds of(RowKey only) {
        return new OutputEnds(only, only);
    }

    OutputEnds and(OutputEnds others) {
        return new OutputEnds(
                oldest.compareTo(others.oldest) < 0 ? oldest : others.oldest,
                newest.compareTo(others.newest) > 0 ? newest : others.newest);
    }
}
