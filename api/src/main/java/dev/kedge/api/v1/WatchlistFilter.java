package dev.kedge.api.v1;

import dev.kedge.query.Problem;
import dev.kedge.query.access.Viewer;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.watch.Watchlist;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The filter that stands for a watchlist's subjects. */
final class WatchlistFilter {
    /** It has no example, since none would work beside that of `address`. */
    static final Param<String> WATCHLIST = nameParam(
                    "watchlist", "In place of `address`: one of your API key's watchlists.")
            .withoutExample();

    /** No caller can give this. A walk through a state list sets it from its cursor, and so keeps the subjects that it began with. */
    static final Param<Long> MARK = Param.number("watchlistMark", "", 0, Long.MAX_VALUE);

    private WatchlistFilter() {}

    static Param<String> nameParam(String name, String description) {
        return Param.text(
                name,
                description,
                "deposits",
                "up to 64 letters, digits, dots, dashes and underscores, of which the first is a letter or a digit",
                text -> Optional.of(text).filter(given -> given.matches("[A-Za-z0-9][\\w.-]{0,63}")));
    }

    static void check(Query query) {
        query.rejectBoth(WATCHLIST, Filters.ADDRESSES);
        query.rejectBoth(WATCHLIST, AddressParts.PART);
    }

    /** Null without the filter. On a matched index a list has only covered subjects, so this admits the request. */
    static @Nullable Watchlist of(Query query, Snapshot snapshot) {
        check(query);
        return query.get(WATCHLIST)
                .map(name -> named(snapshot, name))
                .map(list -> query.get(MARK).map(list::asOf).orElse(list))
                .orElse(null);
    }

    static Watchlist named(Snapshot snapshot, String name) {
        return Watchlist.find(snapshot, ownerOf(snapshot.viewer()), name)
                .orElseThrow(() -> new Problem(
                        Problem.Code.NOT_FOUND,
                        "Your API key has no watchlist " + Problem.quote(name) + ". Make it with PUT /v1/watchlists/"
                                + name + "."));
    }

    static String ownerOf(Viewer viewer) {
        String key = viewer.key();
        if (key == null || !viewer.mayWatch()) {
            throw new Problem(
                    Problem.Code.FORBIDDEN,
                    "A watchlist belongs to an API key. Send one that has `watchlists: true` in the operator's access file.");
        }
        return key;
    }
}
