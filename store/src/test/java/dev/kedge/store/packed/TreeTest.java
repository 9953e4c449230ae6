package dev.kedge.store.packed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.query.scan.Direction;
import dev.kedge.store.TestDatabase;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds a tree in PostgreSQL to a sorted set in memory. */
class TreeTest {
    private static final Tree PLAIN = Tree.of("history");

    private static final Tree SUMS = PLAIN.mergedBy(new Tree.Merge() {
        @Override
        public int keyFields() {
            return 1;
        }

        @Override
        public byte[] of(Fields key, FieldReader one, FieldReader other) {
            long sum = one.number() + other.number();
            return sum == 0 ? null : key.number(sum).done();
        }
    });

    private final Random random = new Random(2);
    private final NavigableSet<byte[]> model = new TreeSet<>(Tree.ORDER);
    private DatabaseUrl url;
    private Connection connection;

    @BeforeEach
    void connect() throws SQLException {
        url = TestDatabase.migrated();
        connection = Sessions.connect(url);
        Sql.of(Sessions.INDEX_PLANS).execute(connection);
        connection.setAutoCommit(false);
    }

    @AfterEach
    void disconnect() throws SQLException {
        connection.close();
        TestDatabase.drop(url);
    }

    @Test
    void itHasWhatWasPutAndNotRemovedAsItGrowsAndShrinks() {
        assertReadsAsTheModel();
        for (int round = 0; round < 24; round++) {
            double leaving = round < 12 ? random.nextDouble() / 10 : 0.45;
            TreeChanges changes = new TreeChanges(PLAIN);
            for (byte[] entry : List.copyOf(model)) {
                if (random.nextDouble() < leaving) {
                    changes.remove(entry);
                    model.remove(entry);
                }
            }
            for (int count = random.nextInt(round < 12 ? 5_000 : 10); count > 0; count--) {
                byte[] entry = someEntry();
                changes.put(entry);
                model.add(entry);
            }
            changes.send(connection);
            assertReadsAsTheModel();
        }
        assertThat(leaves()).hasSizeLessThan(4);
    }

    @Test
    void aSweepTakesOutWhatMeetsItsTestWithinItsStretch() {
        fill(60_000);
        for (int round = 0; round < 10; round++) {
            Stretch stretch = someStretch();
            int share = 1 + random.nextInt(3);
            Predicate<byte[]> test = entry -> entry[entry.length - 1] % share == 0;
            PLAIN.removeWhere(connection, stretch, test);
            model.removeIf(entry -> stretch.contains(entry) && test.test(entry));
            assertReadsAsTheModel();
        }
        PLAIN.removeWhere(connection, Stretch.ALL, entry -> true);
        assertThat(leaves()).hasSize(1);
    }

    @Test
    void draftsAreMergedWithEachOtherAndWithTheTreeHoweverManyTheyAre() {
        Map<Long, Long> sums = new TreeMap<>();
        for (int run = 0; run < 20; run++) {
            TreeChanges changes = new TreeChanges(SUMS);
            for (int count = 0; count < 8_000; count++) {
                long key = random.nextInt(90_000);
                long amount = random.nextBoolean() ? 1 : -1;
                changes.put(Fields.of(key, amount).done());
                sums.merge(key, amount, Long::sum);
            }
            (run == 0 ? changes : changes.asDraft()).send(connection);
        }
        new Drafts(connection).forEachPart(SUMS, 3, entries -> {});
        new Drafts(connection).settle(List.of(SUMS));

        sums.values().removeIf(sum -> sum == 0);
        sums.forEach((key, sum) -> model.add(Fields.of(key, sum).done()));
        assertReadsAsTheModel();
        assertThat(Sql.of("SELECT FROM draft").exists(connection)).isFalse();
    }

    @Test
    void aLoadDoesNotStoreItsLeafAgainForEachOfAHundredParts() {
        fill(500);

        long before = rowsUpdated();
        Stream.generate(this::someEntry).limit(30_000).forEach(model::add);

        TreeLoader loader = new TreeLoader(connection, PLAIN);
        List<byte[]> all = List.copyOf(model);
        for (int from = 0; from < all.size(); from += 300) {
            loader.add(all.subList(from, Math.min(all.size(), from + 300)));
        }
        loader.finish();

        assertThat(rowsUpdated() - before).isLessThan(20);
        assertReadsAsTheModel();
    }

    @Test
    void emptyingManyLeavesStoresFewOfThem() {
        fill(60_000);
        int leaves = leaves().size();
        long before = rowsUpdated();
        TreeChanges changes = new TreeChanges(PLAIN);
        Set<byte[]> leaving = model.headSet(Fields.of(1_500).done());
        leaving.forEach(changes::remove);
        leaving.clear();

        changes.send(connection);

        assertThat(rowsUpdated() - before).isLessThan(leaves / 10);
        assertReadsAsTheModel();
    }

    @Test
    void sortedEntriesComeInEachOfTheFourOrders() {
        fill(20_000);
        for (Direction byValue : Direction.values()) {
            for (Direction byPlace : Direction.values()) {
                byte[] prefix = Fields.of(random.nextInt(3)).done();
                List<byte[]> expected = model.stream()
                        .filter(Stretch.startingWith(prefix)::contains)
                        .sorted(byValue.of(Comparator.<byte[]>comparingLong(
                                        entry -> new FieldReader(entry).skip(1).number()))
                                .thenComparing(byPlace.of(Tree.ORDER)))
                        .toList();
                List<byte[]> walked = new ArrayList<>();
                var start = new SortedEntries.Start(prefix, null, new byte[0], false);
                for (int limit = 1; walked.size() <= expected.size(); limit = 1 + random.nextInt(60)) {
                    List<byte[]> page = new SortedEntries(Leaves.on(connection), PLAIN, byValue, byPlace)
                            .next(List.of(start), limit)
                            .get()
                            .get(0);
                    walked.addAll(page);
                    if (page.size() < limit) {
                        break;
                    }
                    FieldReader last = new FieldReader(page.get(limit - 1)).skip(1);
                    start = new SortedEntries.Start(
                            prefix,
                            Fields.of(last.number()).done(),
                            Fields.of(last.number()).done(),
                            false);
                }
                assertThat(hex(walked)).hasSizeGreaterThan(500).isEqualTo(hex(expected));
            }
        }
    }

    @Test
    void aMissingLeafFailsItsReadersAndASweepThatResumesThere() {
        fill(5_000);
        List<Leaf> leaves = leaves();
        assertThat(LeafSweep.from(connection, PLAIN, leaves.get(1).low(), 2).faults())
                .isEmpty();
        Sql.of("DELETE FROM history WHERE bound = ?", (Object) leaves.get(1).bound())
                .execute(connection);

        for (Direction direction : Direction.values()) {
            assertThatThrownBy(() -> Leaves.on(connection).first(PLAIN, Stretch.ALL, direction, 10_000))
                    .hasMessageContainingAll("lacks a leaf", "kedge verify");
        }
        assertThat(LeafSweep.from(connection, PLAIN, leaves.get(1).bound(), 2).faults())
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMissingLeafFailsLookUpsAndWritesAndTheLastIsNotTakenForAnEmptyTree(boolean isLast) {
        fill(5_000);
        List<Leaf> leaves = leaves();
        Leaf lost = leaves.get(isLast ? leaves.size() - 1 : 1);
        byte[] entry = EntryUnpacker.unpack(lost.packed()).get(0);
        Sql.of("DELETE FROM history WHERE bound = ?", (Object) lost.bound()).execute(connection);
        TreeChanges changes = new TreeChanges(PLAIN);
        changes.put(entry);

        List<ThrowingCallable> uses = new ArrayList<>(
                List.of(() -> Leaves.on(connection).find(PLAIN, List.of(entry)), () -> changes.send(connection)));
        for (Direction direction : Direction.values()) {
            for (int entries : List.of(1, 100)) {
                uses.add(() -> Leaves.on(connection).first(PLAIN, Stretch.startingWith(entry), direction, entries));
            }
        }
        uses.forEach(use -> assertThatThrownBy(use).hasMessageContainingAll("lacks a leaf", "kedge verify"));
    }

    private long rowsUpdated() {
        return Sql.of("SELECT pg_stat_get_xact_tuples_updated('history'::regclass)")
                .fetch(connection, row -> row.getLong(1))
                .get(0);
    }

    private void fill(int entries) {
        TreeChanges changes = new TreeChanges(PLAIN);
        Stream.generate(this::someEntry).limit(entries).forEach(entry -> {
            changes.put(entry);
            model.add(entry);
        });
        changes.send(connection);
    }

    /** A few first fields have many entries, and most have a few. */
    private byte[] someEntry() {
        return Fields.of(random.nextInt(random.nextBoolean() ? 3 : 2_000), random.nextInt(40), random.nextInt(100_000))
                .done();
    }

    private Stretch someStretch() {
        int first = random.nextInt(random.nextBoolean() ? 4 : 2_000);
        return random.nextBoolean()
                ? Stretch.startingWith(Fields.of(first).done())
                : Stretch.between(
                        Fields.of(first, random.nextInt(40)).done(),
                        Fields.of(first + random.nextInt(300)).done());
    }

    private void assertReadsAsTheModel() {
        Leaves leaves = Leaves.on(connection);
        for (Direction direction : Direction.values()) {
            List<Stretch> stretches = Stream.generate(this::someStretch)
                    .limit(1 + random.nextInt(6))
                    .toList();
            int most = 1 + random.nextInt(random.nextBoolean() ? 10 : 1_000);
            List<List<byte[]>> found =
                    leaves.first(PLAIN, stretches, direction, most).get();
            for (int i = 0; i < stretches.size(); i++) {
                NavigableSet<byte[]> within = model.subSet(
                        stretches.get(i).from(), true, stretches.get(i).before(), false);
                assertThat(hex(found.get(i)))
                        .isEqualTo(hex((direction == Direction.ASCENDING ? within : within.descendingSet())
                                .stream().limit(most).toList()));
            }
        }
        List<byte[]> keys = Stream.concat(
                        Stream.generate(this::someEntry).limit(300),
                        model.stream().filter(entry -> random.nextInt(100) == 0))
                .toList();
        assertThat(Leaves.on(connection).find(PLAIN, keys).stream()
                        .map(Objects::nonNull)
                        .toList())
                .isEqualTo(keys.stream().map(model::contains).toList());

        List<byte[]> all = new ArrayList<>();
        leaves.forEachPart(PLAIN, Stretch.ALL, all::addAll);
        assertThat(hex(all)).isEqualTo(hex(model));
        byte[] low = {};
        for (Leaf leaf : leaves()) {
            assertThat(leaf.low()).isEqualTo(low);
            assertThat(leaf.packed().length).isLessThan(2 * Leaf.USUAL_BYTES);
            low = leaf.bound();
        }
    }

    private List<Leaf> leaves() {
        return Sql.of("SELECT " + Leaf.COLUMNS + " FROM history ORDER BY bound").fetch(connection, Leaf::of);
    }

    private static List<String> hex(Collection<byte[]> entries) {
        return entries.stream().map(HexFormat.of()::formatHex).toList();
    }
}
