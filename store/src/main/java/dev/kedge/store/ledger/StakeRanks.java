package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.model.Listed;
import dev.kedge.ledger.model.VotingStake;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.NumberSortedLanes;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.SortEntry;
import dev.kedge.store.read.SortedLanes;
import dev.kedge.store.read.SortedTree;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Each epoch's pools in the order of their active stake, and its DReps in that of their voting power. Those with none have no row. */
final class StakeRanks {
    private static final String LATEST = "SELECT slot FROM stake_rank WHERE slot <= ? ORDER BY slot DESC LIMIT 1";
    private static final String SINCE = "SELECT book, lovelace, position, rank FROM stake_rank WHERE slot >= ?";
    private static final byte[] ZERO = requireNonNull(FilteredList.sortValue(BigInteger.ZERO));

    private record Rank(int book, long lovelace, ChainPlace firstSeen) {}

    private StakeRanks() {}

    /** The state must be that after the block, which has entered an epoch. */
    static void addRows(CopyRows rows, long slot, LedgerState state) {
        for (Rank rank : of(state)) {
            rows.row()
                    .bigint(slot)
                    .bigint(rank.firstSeen.position())
                    .integer(rank.firstSeen.ordinal())
                    .smallint(rank.book)
                    .numeric(BigInteger.valueOf(rank.lovelace));
        }
    }

    /** Whether the rows of the last epoch are those of the state at the tip. */
    static boolean agreeWith(Connection connection, LedgerState state) {
        EpochStart start = state.get(Book.EPOCHS, state.epoch());
        return start == null
                || Set.copyOf(Sql.of(SINCE, start.firstSeen().slot())
                                .fetch(
                                        connection,
                                        row -> new Rank(
                                                row.getInt(1),
                                                row.getLong(2),
                                                new ChainPlace(row.getLong(3), row.getInt(4)))))
                        .equals(Set.copyOf(of(state)));
    }

    /**
     * Gives a book's rows by their stake. Each is also entered with none, at its place in the book's list, and an entry counts only if
     * its row has that stake now. So a DRep that retires needs no new entry.
     *
     * @param find gives the rows of some keys, in any order. It may drop any.
     */
    static <K, R extends Row> SortedSource<R> source(
            LedgerAt ledger, Book<K, ?> book, Function<List<K>, List<R>> find, ToLongFunction<R> stake) {
        return SortEntry.index(
                ledger.snapshot(), List.of(ranked(ledger, book), new WithNone(ledger.places(book))), entries -> {
                    Map<RowKey, R> rows = find
                            .apply(ledger.keysAt(
                                    book,
                                    entries.stream()
                                            .map(SortEntry::key)
                                            .distinct()
                                            .toList()))
                            .stream()
                            .collect(Collectors.toMap(Row::key, row -> row));
                    return entries.stream()
                            .flatMap(entry -> Stream.ofNullable(rows.get(entry.key()))
                                    .filter(row -> Arrays.equals(
                                            entry.value(),
                                            FilteredList.sortValue(BigInteger.valueOf(stake.applyAsLong(row))))))
                            .toList();
                });
    }

    private static List<Rank> of(LedgerState state) {
        List<Rank> ranks = new ArrayList<>();
        state.snapshot(state.epoch())
                .byPool()
                .values()
                .forEach(pool -> ranks.add(rank(state, Book.POOLS, pool.pool(), pool.stake())));
        VotingStake voting = state.get(Book.VOTING_STAKE, Book.ONLY);
        if (voting != null) {
            voting.dreps().forEach((choice, lovelace) -> {
                Credential drep = choice.credential();
                if (drep != null) {
                    ranks.add(rank(state, Book.DREPS, drep, lovelace));
                }
            });
        }
        ranks.removeIf(rank -> rank.lovelace == 0);
        return ranks;
    }

    private static <V extends Listed> Rank rank(
            LedgerState state, Book<Credential, V> book, Credential id, long lovelace) {
        return new Rank(
                book.number(), lovelace, requireNonNull(state.get(book, id)).firstSeen());
    }

    private static SortedLanes<SortEntry> ranked(LedgerAt ledger, Book<?, ?> book) {
        return new NumberSortedLanes<>(
                new SortedTree(
                        "FROM stake_rank WHERE slot = lane.key AND book = " + book.number(),
                        "lovelace",
                        List.of("position", "rank"),
                        "book"),
                ledger.snapshot().fetch(Sql.of(LATEST, ledger.until().slot()), row -> row.getLong(1)),
                row -> new SortEntry(
                        new RowKey(row.getLong(3), row.getInt(4)),
                        FilteredList.sortValue(row.getBigDecimal(2).toBigIntegerExact())));
    }

    /** One lane with all of a list's places, each at a stake of 0. */
    private record WithNone(RowSource<? extends Row> places) implements SortedLanes<SortEntry> {
        @Override
        public int count() {
            return 1;
        }

        @Override
        public Supplier<List<List<SortEntry>>> next(
                Snapshot snapshot, List<After> lanes, Direction byValue, Direction byPlace, int rows) {
            After at = lanes.get(0);
            boolean atZero = Arrays.equals(at.value(), ZERO);
            boolean belowZero = at.value() != null && Arrays.compareUnsigned(at.value(), ZERO) < 0;
            if (!atZero && belowZero != (byValue == Direction.ASCENDING)) {
                return () -> List.of(List.of());
            }
            return () -> List.of(
                    places.scan(atZero ? Range.ALL.past(at.place(), byPlace) : Range.ALL, byPlace, rows).rows().stream()
                            .map(row -> new SortEntry(row.key(), ZERO))
                            .toList());
        }
    }
}
