package dev.kedge.store.ledger;

import dev.kedge.cardano.chain.Position;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.state.Book;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Reads snapshots' accounts in chain order: at the boundaries that took the snapshots, or at those that paid their members. A key's
 * ordinal is the account's rank.
 *
 * @param subjects how many accounts or pools the picker looks for in each snapshot
 */
record SnapshotScan(LedgerAt ledger, boolean paid, int subjects, Picker picker)
        implements RowSource<SnapshotScan.Member> {
    /** From the epoch at whose start a snapshot is taken. */
    private static final int EPOCHS_UNTIL_PAID = 3;

    private static final String EVENTS = """
            SELECT position, stake_position, epoch, size FROM snapshot_event
            WHERE paid = ? AND position BETWEEN ? AND ? AND (position + 0 > ? OR size > ?) ORDER BY position %s LIMIT ?""";

    /** Takes a query for the pages, which has the columns n, reward_position, page and entries. */
    private static final String WITH_REWARDS = """
            SELECT n, page, entries, (SELECT lovelace FROM reward_page WHERE position = reward_position AND page = found.page) FROM (%s) found""";

    private static final String NUMBERED_PAGES = WITH_REWARDS.formatted("""
            SELECT n, reward_position, page, entries FROM unnest(?::bigint[], ?::bigint[]) WITH ORDINALITY event(position, reward_position, n)
            JOIN unnest(?::bigint[], ?::int[]) wanted(position, page) USING (position) JOIN stake_page USING (position, page)""");

    private static final String PAGES_OF_KEYS = WITH_REWARDS.formatted("""
            SELECT n, reward_position, page, entries FROM unnest(?::bigint[], ?::bigint[]) WITH ORDINALITY event(taken, reward_position, n),
            unnest(?::bytea[]) key, LATERAL (
                SELECT page, entries FROM stake_page WHERE position + 0 = taken AND first_key <= key ORDER BY first_key DESC LIMIT 1) stakes""");

    /** The row that holds the first wanted rank starts before it, so the lower bound is that row's own start. */
    private static final String RANKS_OF_POOLS = """
            SELECT n, first_rank, ranks FROM unnest(?::bigint[], ?::int[], ?::int[]) WITH ORDINALITY event(taken, lowest, highest, n),
            unnest(?::int[]) wanted, LATERAL (
                SELECT first_rank, ranks FROM pool_members WHERE position = taken AND pool = wanted AND first_rank <= highest
                AND first_rank >= coalesce((SELECT max(first_rank) FROM pool_members WHERE position = taken AND pool = wanted AND first_rank <= lowest), 0)
                ORDER BY first_rank %s LIMIT ?) members""";

    /** One account in one snapshot. */
    record Member(RowKey key, long epoch, StakePages.Entry entry) implements Row {}

    /** A boundary, with the ranks that lie within the range. */
    record Event(long position, long stakePosition, long epoch, int lowest, int highest) {}

    /** Finds at least the first wanted members of some events, and all if they are fewer, in any order. */
    interface Picker {
        List<Member> pick(SnapshotScan scan, List<Event> events, Direction direction, int wanted);
    }

    private record Rank(Event event, int rank) {
        RowKey key() {
            return new RowKey(event.position, rank);
        }
    }

    static RowSource<Member> all(LedgerAt ledger, boolean paid) {
        return new SnapshotScan(ledger, paid, 1, (scan, events, direction, wanted) -> {
            List<Rank> ranks = new ArrayList<>();
            for (Event event : events) {
                for (int step = 0; step <= event.highest - event.lowest && ranks.size() < wanted; step++) {
                    ranks.add(new Rank(
                            event, direction == Direction.ASCENDING ? event.lowest + step : event.highest - step));
                }
            }
            return scan.at(events, ranks);
        });
    }

    static RowSource<Member> ofPools(LedgerAt ledger, boolean paid, Collection<Pool> pools) {
        SnapshotScan source = new SnapshotScan(
                ledger,
                paid,
                pools.size(),
                (scan, events, direction, wanted) -> scan.at(events, scan.ranksOf(pools, events, direction, wanted)));
        return source.since(pools.stream().mapToLong(pool -> pool.firstSeen().slot()));
    }

    static RowSource<Member> ofAccounts(LedgerAt ledger, boolean paid, Collection<StoredAccount> accounts) {
        Set<Integer> numbers = accounts.stream().map(StoredAccount::number).collect(Collectors.toSet());
        Object keys = Sql.bytes(accounts, account -> StakePages.sortKey(account.credential()));
        SnapshotScan source = new SnapshotScan(
                ledger,
                paid,
                accounts.size(),
                (scan, events, direction, wanted) ->
                        scan.read(events, member -> numbers.contains(member.entry.account()), PAGES_OF_KEYS, keys));
        return source.since(accounts.stream().mapToLong(StoredAccount::since))
                .within(Range.upToSlot(lastSlotOf(ledger, paid, accounts)));
    }

    /** No snapshot that is taken after their last delegation has ended has these accounts. */
    private static long lastSlotOf(LedgerAt ledger, boolean paid, Collection<StoredAccount> accounts) {
        long now = ledger.until().slot();
        long end = Delegators.lastSlotWithAPool(ledger, accounts);
        if (!paid || end == now) {
            return end;
        }
        return ledger.get(Book.EPOCHS, ledger.snapshot().network().timeline().epochOf(end) + EPOCHS_UNTIL_PAID)
                .map(start -> start.firstSeen().slot())
                .orElse(now);
    }

    /** A snapshot that has none of the subjects counts as an entry for each, so a scan ends however many such it meets. */
    @Override
    public Scan<Member> scan(Range range, Direction direction, int entries) {
        int mostEvents = Math.max(1, entries / subjects);
        List<Event> events = ledger.snapshot()
                .fetch(
                        Sql.of(
                                EVENTS.formatted(direction.keyword()),
                                paid,
                                range.from().position(),
                                Math.min(
                                        range.to().position(),
                                        Position.lastOf(ledger.until().slot())),
                                range.from().position(),
                                range.from().ordinal(),
                                mostEvents),
                        row -> event(row, range));
        NavigableMap<RowKey, Member> found = new TreeMap<>(direction.of(Comparator.<RowKey>naturalOrder()));
        // One snapshot can fill a page, or hundreds can be needed, so each read takes four times as many as the one
        // before.
        for (int from = 0, count = 2; from < events.size() && found.size() < entries; from += count, count *= 4) {
            picker
                    .pick(
                            this,
                            events.subList(from, Math.min(events.size(), from + count)),
                            direction,
                            entries - found.size())
                    .stream()
                    .filter(member -> range.contains(member.key))
                    .forEach(member -> found.put(member.key, member));
        }
        List<Member> first = found.values().stream().limit(entries).toList();
        return first.size() == entries || events.size() < mostEvents
                ? Scan.of(first, entries)
                : new Scan<>(first, new RowKey(events.get(mostEvents - 1).position, 0).farEndOfTx(direction));
    }

    /** Passes over the snapshots from before any of the subjects was registered. */
    private RowSource<Member> since(LongStream slots) {
        OptionalLong first = slots.min();
        return (range, direction, entries) -> first.isEmpty()
                ? new Scan<>(List.of(), null)
                : scan(range.notBefore(RowKey.firstOfSlot(first.getAsLong())), direction, entries);
    }

    private List<Rank> ranksOf(Collection<Pool> pools, List<Event> events, Direction direction, int wanted) {
        List<Rank> ranks = new ArrayList<>();
        Sql.of(
                        RANKS_OF_POOLS.formatted(direction.keyword()),
                        Sql.array(events, Event::stakePosition),
                        Sql.ints(events, Event::lowest),
                        Sql.ints(events, Event::highest),
                        Sql.ints(pools, Pool::number),
                        wanted / StakePages.RANKS_TO_A_ROW + 2)
                .forEach(ledger.snapshot().connection(), 0, row -> {
                    Event event = events.get(row.getInt(1) - 1);
                    int rank = row.getInt(2);
                    ranks.add(new Rank(event, rank));
                    for (long distance : Varints.read(row.getBytes(3))) {
                        rank += (int) distance;
                        ranks.add(new Rank(event, rank));
                    }
                });
        return ranks.stream()
                .filter(each -> each.rank >= each.event.lowest && each.rank <= each.event.highest)
                .sorted(direction.of(Comparator.comparing(Rank::key)))
                .limit(wanted)
                .toList();
    }

    private List<Member> at(List<Event> events, List<Rank> ranks) {
        Set<RowKey> keys = ranks.stream().map(Rank::key).collect(Collectors.toSet());
        List<Rank> pages = ranks.stream()
                .map(each -> new Rank(each.event, each.rank / StakePages.ACCOUNTS_TO_A_PAGE))
                .distinct()
                .toList();
        return ranks.isEmpty()
                ? List.of()
                : read(
                        events,
                        member -> keys.contains(member.key),
                        NUMBERED_PAGES,
                        Sql.array(pages, page -> page.event.stakePosition),
                        Sql.ints(pages, Rank::rank));
    }

    private List<Member> read(List<Event> events, Predicate<Member> wanted, String query, Object... more) {
        // The boundary that takes a snapshot pays for an older one, whose rewards must not be read with it.
        Object[] values = ArrayUtils.insert(
                0,
                more,
                Sql.array(events, Event::stakePosition),
                Sql.array(events, event -> paid ? event.position : Long.MIN_VALUE));
        List<Member> members = new ArrayList<>();
        Sql.of(query, values).forEach(ledger.snapshot().connection(), 0, row -> {
            Event event = events.get(row.getInt(1) - 1);
            StakePages.read(row.getInt(2), row.getBytes(3), row.getBytes(4)).stream()
                    .map(entry -> new Member(new RowKey(event.position, entry.rank()), event.epoch, entry))
                    .filter(wanted)
                    .forEach(members::add);
        });
        return members;
    }

    private static Event event(ResultSet row, Range range) throws SQLException {
        long position = row.getLong(1);
        int last = row.getInt(4) - 1;
        return new Event(
                position,
                row.getLong(2),
                row.getLong(3),
                position == range.from().position() ? range.from().ordinal() : 0,
                position == range.to().position() ? Math.min(last, range.to().ordinal()) : last);
    }
}
