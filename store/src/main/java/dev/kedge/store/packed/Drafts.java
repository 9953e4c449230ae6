package dev.kedge.store.packed;
import java.util.PriorityQueue;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.sql.Connection;
import dev.kedge.store.sql.Rows;
import dev.kedge.store.sql.CopyRows;
import java.util.List;
import dev.kedge.store.sql.Sql;
import java.util.Optional;
import java.util.ArrayList;
import static java.nio.charset.StandardCharsets.UTF_8;
import static dev.kedge.store.jooq.Tables.DRAFT;

/**
 * Entries that wait to go into their {@link Tree}, in sorted runs. Each batch of a first sync touches leaves all over a tree, so it stores
 * one run instead. Merging the runs at the end then writes each leaf once.
 */
public final class Drafts {
    private static final int PART_BYTES = 32 << 10;

    /** A merge holds one part of each run. */
    private static final int MOST_RUNS_AT_ONCE =
            (int) Math.min(4_096, Runtime.getRuntime().maxMemory() / 8 / PART_BYTES);

    private static final int ENTRIES_AT_ONCE = 50_000;
    private static final String PART = "SELECT entries FROM draft WHERE tree = ? AND run = ? AND part = ?";

    private final Connection connection;

public Drafts(Connection connection) { this.connection = connection; }

/** Makes one run of sorted entries. */
    static Rows of(Tree tree, List<byte[]> entries) {
        List<byte[]> parts = partsOf(entries);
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
            trees.forEach(
                    tree -> forEachPart(tree, entries -> new TreeWriter(connection, tree).apply(List.of(), entries)));
            Sql.of("TRUNCATE draft").execute(connection);
        }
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
        merge(tree, runs, action);
    }

    private int mergeIntoOne(Tree tree, List<Integer> runs) {
        int merged = nextRun(tree);
        AtomicInteger stored = new AtomicInteger();
        merge(tree, runs, entries -> {
            List<byte[]> parts = partsOf(entries);
            store(tree, merged, stored.getAndAdd(parts.size()), parts);
        });
        Sql.of("DELETE FROM draft WHERE tree = ? AND run = ANY(?::int[])", tree.table(), Sql.ints(runs, run -> run))
                .execute(connection);
        return merged;
    }

    private void merge(Tree tree, List<Integer> runs, Consumer<List<byte[]>> action) {
        PriorityQueue<Run> next = new PriorityQueue<>();
        runs.stream().map(run -> new Run(tree, run)).filter(Run::advance).forEach(next::add);
        List<byte[]> entries = new ArrayList<>();
        for (Run run = next.poll(); run != null; run = next.poll()) {
            Run rival = next.peek();
            boolean hasMore;
            do {
                tree.append(entries, run.entry);
                // The last entry is held back, since the next may yet be merged with it.
                if (entries.size() > ENTRIES_AT_ONCE) {
                    action.accept(entries.subList(0, ENTRIES_AT_ONCE));
                    entries.subList(0, ENTRIES_AT_ONCE).clear();
                }
                hasMore = run.advance();
            } while (hasMore && (rival == null || run.compareTo(rival) <= 0));
            if (hasMore) {
                next.add(run);
            }
        }
        if (!entries.isEmpty()) {
            action.accept(entries);
        }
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

    private static List<byte[]> partsOf(List<byte[]> entries) {
        List<byte[]> parts = new ArrayList<>();
        for (int next = 0; next < entries.size(); ) {
            EntryPacker packer = new EntryPacker();
            while (next < entries.size() && packer.size() < PART_BYTES) {
                packer.add(entries.get(next++));
            }
            parts.add(packer.toBytes());
        }
        return parts;
    }

    /** Reads one run, a part at a time. */
    private final class Run implements Comparable<Run> {
        private final Tree tree;
        private final int number;
        private int nextPart;
        private EntryUnpacker part = new EntryUnpacker(new byte[0]);
        private byte[] entry = {};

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
            return true;
        }

        @Override
        public int compareTo(Run other) {
            return Tree.ORDER.compare(entry, other.entry);
        }
    }
}
