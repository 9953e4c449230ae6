package dev.kedge.store.packed;

import static dev.kedge.store.jooq.Tables.DRAFT;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Rows;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Entries that wait to go into their {@link Tree}, in sorted runs. Each batch of a first sync touches leaves all over a tree, so it stores
 * one run instead. Merging the runs at the end then writes each leaf once.
 */
public final class Drafts {
    private static final int ENTRIES_TO_A_PART = 4_000;

    /** Few parts are as long. */
    private static final int PART_BYTES = 64 << 10;

    /** A merge holds one part of each run. */
    private static final int MOST_RUNS_AT_ONCE =
            (int) Math.min(4_096, Runtime.getRuntime().maxMemory() / 8 / PART_BYTES);

    private static final int ENTRIES_AT_ONCE = 30_000;
    private static final String PART = "SELECT entries FROM draft WHERE tree = ? AND run = ? AND part = ?";

    private final Connection connection;

    public Drafts(Connection connection) {
        this.connection = connection;
    }

    /** Makes one run of the entries that a source passes in their order. */
    static Rows of(Tree tree, Consumer<Consumer<byte[]>> source) {
        List<byte[]> parts = new ArrayList<>();
        MergedParts merged = new MergedParts(tree, ENTRIES_TO_A_PART, entries -> parts.add(EntryPacker.pack(entries)));
        source.accept(merged::add);
        merged.finish();
        return connection -> {
            Drafts drafts = new Drafts(connection);
            if (!parts.isEmpty()) {
                drafts.store(tree, drafts.nextRun(tree), 0, parts);
            }
        };
    }

    /** Puts all that waits for these trees into them, and then drops every draft. */
    public void settle(List<Tree> trees) {
        if (Sql.of("SELECT FROM draft LIMIT 1").exists(connection)) {
            trees.forEach(this::load);
            Sql.of("TRUNCATE draft").execute(connection);
        }
    }

    /** Does so for one tree, and leaves the others' drafts. */
    public void settleOnly(Tree tree) {
        load(tree);
        Sql.of("DELETE FROM draft WHERE tree = ?", tree.table()).execute(connection);
    }

    /** Passes all that waits for a tree, merged and in order, a bounded number at a time. The tree needs no table for this. */
    public void forEachPart(Tree tree, Consumer<List<byte[]>> action) {
        forEachPart(tree, MOST_RUNS_AT_ONCE, action);
    }

    void forEachPart(Tree tree, int mostRuns, Consumer<List<byte[]>> action) {
        List<Integer> runs = Sql.of("SELECT run FROM draft WHERE tree = ? AND part = 0 ORDER BY run", tree.table())
                .fetch(connection, row -> row.getInt(1));
        while (runs.size() > mostRuns) {
            List<Integer> oldest = runs.subList(0, Math.min(mostRuns, runs.size() - mostRuns + 1));
            int merged = mergeIntoOne(tree, oldest);
            oldest.clear();
            runs.add(merged);
        }
        merge(tree, runs, new MergedParts(tree, ENTRIES_AT_ONCE, action));
    }

    private void load(Tree tree) {
        TreeLoader loader = new TreeLoader(connection, tree);
        forEachPart(tree, loader::add);
        loader.finish();
    }

    private int mergeIntoOne(Tree tree, List<Integer> runs) {
        int merged = nextRun(tree);
        AtomicInteger stored = new AtomicInteger();
        merge(
                tree,
                runs,
                new MergedParts(
                        tree,
                        ENTRIES_TO_A_PART,
                        entries -> store(tree, merged, stored.getAndIncrement(), List.of(EntryPacker.pack(entries)))));
        Sql.of("DELETE FROM draft WHERE tree = ? AND run = ANY(?::int[])", tree.table(), Sql.ints(runs, run -> run))
                .execute(connection);
        return merged;
    }

    private void merge(Tree tree, List<Integer> runs, MergedParts merged) {
        PriorityQueue<Run> next = new PriorityQueue<>();
        runs.stream().map(run -> new Run(tree, run)).filter(Run::advance).forEach(next::add);
        for (Run run = next.poll(); run != null; run = next.poll()) {
            Run rival = next.peek();
            boolean hasMore;
            do {
                merged.add(run.entry);
                hasMore = run.advance();
            } while (hasMore && (rival == null || run.compareTo(rival) <= 0));
            if (hasMore) {
                next.add(run);
            }
        }
        merged.finish();
    }

    private int nextRun(Tree tree) {
        return Sql.of("SELECT run + 1 FROM draft WHERE tree = ? ORDER BY run DESC LIMIT 1", tree.table())
                .fetchOne(connection, row -> row.getInt(1))
                .orElse(0);
    }

    private void store(Tree tree, int run, int firstPart, List<byte[]> parts) {
        CopyRows rows = new CopyRows(DRAFT);
        for (int i = 0; i < parts.size(); i++) {
            rows.row()
                    .integer(run)
                    .integer(firstPart + i)
                    .bytes(tree.table().getBytes(UTF_8))
                    .bytes(parts.get(i));
        }
        rows.send(connection);
    }

    /** Reads one run, a part at a time. */
    private final class Run implements Comparable<Run> {
        private final Tree tree;
        private final int number;
        private int nextPart;
        private EntryUnpacker part = new EntryUnpacker(new byte[0]);
        private byte[] entry = {};

        /** The entry's first bytes, which decide most comparisons. */
        private long start;

        Run(Tree tree, int number) {
            this.tree = tree;
            this.number = number;
        }

        boolean advance() {
            while (!part.next()) {
                Optional<byte[]> packed =
                        Sql.of(PART, tree.table(), number, nextPart++).fetchOne(connection, row -> row.getBytes(1));
                if (packed.isEmpty()) {
                    return false;
                }
                part = new EntryUnpacker(packed.get());
            }
            entry = part.entry();
            start = part.firstBytes();
            return true;
        }

        @Override
        public int compareTo(Run other) {
            return start != other.start
                    ? Long.compareUnsigned(start, other.start)
                    : Tree.ORDER.compare(entry, other.entry);
        }
    }
}
