package dev.kedge.api.work;

import static dev.kedge.api.work.BusyChain.WALLET;

import dev.kedge.api.support.Keys;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The requests about a watchlist that has the busy wallet on it. */
final class WatchlistCases {
    private static final String LIST = "/v1/watchlists/busy";

    private WatchlistCases() {}

    static Stream<Case> on() {
        return Stream.of(
                get(LIST + "?address=" + WALLET),
                get("/v1/utxos?watchlist=busy&limit=" + Case.PAGE),
                get("/v1/balance?watchlist=busy"),
                // The wallet's past is not the list's.
                get("/v1/movements?watchlist=busy").orNothing(),
                get("/v1/transactions?watchlist=busy").orNothing(),
                Case.post(LIST + "/subjects", Map.of("add", List.of(WALLET.toString()))));
    }

    private static Case get(String path) {
        return Case.after(path, first -> {
            Keys.change(first, "busy", "add", List.of(WALLET));
            return http -> http.get(path);
        });
    }
}
