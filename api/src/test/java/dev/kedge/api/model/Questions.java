package dev.kedge.api.model;

import static dev.kedge.api.model.ListKind.ASSETS;
import static dev.kedge.api.model.ListKind.CREDENTIALS;
import static dev.kedge.api.model.ListKind.HOLDINGS;
import static dev.kedge.api.model.ListKind.MOVEMENTS;
import static dev.kedge.api.model.ListKind.TRANSACTIONS;
import static dev.kedge.api.model.ListKind.UTXOS;
import static java.time.temporal.ChronoUnit.DAYS;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Stream;

/** Draws questions. */
record Questions(ForkingChain chain, Dice dice) {
    private static final List<ListKind> WEIGHTED = Stream.of(
                    Stream.of(ListKind.values()),
                    Stream.of(TRANSACTIONS, TRANSACTIONS, TRANSACTIONS, TRANSACTIONS, ASSETS, CREDENTIALS),
                    Stream.of(UTXOS, UTXOS, HOLDINGS, HOLDINGS, ListKind.POOLS, ListKind.STAKES, ListKind.REWARDS),
                    Stream.of(ListKind.DREPS, ListKind.PROPOSALS))
            .flatMap(lists -> lists)
            .toList();

    Question next() {
        if (dice.chance(0.1)) {
            return ofAWallet();
        } else if (dice.chance(0.18)) {
            return ofAState();
        }
        ListKind list = dice.among(WEIGHTED);
        ModelBlock until = dice.chance(0.2) ? chain.someBlock() : null;
        List<String> include =
                list.includes().isEmpty() || dice.chance(0.5) ? List.of() : dice.some(list.includes(), 4);
        return new Question(
                list,
                filters(list, filterNames(list, include)),
                sort(list),
                include,
                bounds(),
                until,
                until == null && dice.chance(0.2) ? dice.among(List.of(1, 2, 3, 12, 13, 20, 21, 30, 500)) : 0);
    }

    /** The outputs that a balance adds up. */
    Question ofABalance() {
        return new Question(UTXOS, filters(UTXOS, ownerFilters()), List.of(), List.of(), Bounds.NONE, null, 0);
    }

    /** A history with its changes, or the movements since a block: what {@link Reconciliation} can check. */
    private Question ofAWallet() {
        if (dice.chance(0.5)) {
            return new Question(
                    TRANSACTIONS,
                    filters(TRANSACTIONS, ownerFilters()),
                    List.of(),
                    List.of("change"),
                    Bounds.NONE,
                    null,
                    0);
        }
        return new Question(
                MOVEMENTS,
                filters(MOVEMENTS, filterNames(MOVEMENTS, List.of())),
                List.of(),
                List.of(),
                Bounds.after(chain.tip().back(dice.between(1, 25))),
                null,
                0);
    }

    /** Holders by quantity, and other state lists under one filter, whose walks are long enough to meet forks. */
    private Question ofAState() {
        ListKind list = dice.among(List.of(HOLDINGS, HOLDINGS, HOLDINGS, UTXOS, UTXOS, UTXOS, UTXOS, ASSETS, ASSETS));
        String filter = list == UTXOS
                ? dice.oneOf("scriptHash", "tx", "address")
                : dice.oneOf("policy", list == ASSETS ? "policy" : "asset");
        return new Question(
                list,
                filters(list, List.of(filter)),
                list == HOLDINGS
                        ? List.of(dice.oneOf("quantity", "-quantity"), dice.oneOf("chain", "-chain"))
                        : sort(list),
                list == ASSETS ? dice.some(list.includes(), 2) : List.of(),
                Bounds.NONE,
                null,
                dice.chance(0.7) ? 0 : dice.between(1, 3));
    }

    private List<String> ownerFilters() {
        return dice.chance(0.3) ? List.of("address", "part") : List.of("address");
    }

    private List<String> filterNames(ListKind list, List<String> include) {
        List<String> names = new ArrayList<>();
        if (list == HOLDINGS || (!list.filters().isEmpty() && dice.chance(0.8))) {
            names.addAll(dice.some(list.filters(), dice.chance(0.5) ? 1 : 3));
        }
        if (!names.contains("address")
                && (names.contains("relation") || names.contains("part") || include.contains("change"))) {
            names.add("address");
        }
        return names;
    }

    private SortedMap<String, Set<Object>> filters(ListKind list, List<String> names) {
        return new FilterValues(list, chain, dice).of(names);
    }

    private List<String> sort(ListKind list) {
        if (dice.chance(0.25)) {
            return List.of();
        }
        return dice.<String>some(list.sorts(), 3).stream()
                .map(field -> dice.oneOf("", "-") + field)
                .toList();
    }

    private Bounds bounds() {
        long one = someSlot();
        long other = dice.chance(0.2) ? chain.tip().slot + dice.between(0, 100) : someSlot();
        long from = Math.min(one, other);
        long to = Math.max(one, other);
        Instant fromTime = chain.tip().timeOf(from).minusMillis(dice.chance(0.2) ? 500 : 0);
        Instant toTime = chain.tip().timeOf(to).plusMillis(dice.chance(0.2) ? 500 : 0);
        if (dice.chance(0.25)) {
            fromTime = fromTime.truncatedTo(DAYS);
            toTime = toTime.truncatedTo(DAYS).plus(1, DAYS).minusNanos(1);
        }
        ModelBlock after = dice.chance(0.2) ? chain.someBlock() : null;
        return new Bounds(
                dice.chance(0.2) ? from : null,
                dice.chance(0.1) ? to : null,
                dice.chance(0.12) ? fromTime : null,
                dice.chance(0.1) ? toTime : null,
                after,
                after == null || after.transactions.isEmpty() || dice.chance(0.4)
                        ? null
                        : dice.among(after.transactions));
    }

    /** Picks a slot at or beside a block's, where an end that is off by one shows. */
    private long someSlot() {
        return Math.max(-1, chain.someBlock().slot + dice.between(-1, 1));
    }
}
