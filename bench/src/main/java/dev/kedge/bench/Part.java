package dev.kedge.bench;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** What `--only` chooses from. */
enum Part {
    IMPORT,
    TIP,
    DENSE,
    PRUNED,
    REQUESTS,
    TRIPS,
    PAGES,
    CHAINS,
    DECODING,
    PREVIEW,
    RELAY,
    MATCH,
    UNDOING,
    LIVE,
    WATCHLIST,
    STREAMS,
    SOAK,
    SCALE,
    LEDGER;

    static final Set<Part> BY_DEFAULT = Set.copyOf(EnumSet.range(IMPORT, PAGES));

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
