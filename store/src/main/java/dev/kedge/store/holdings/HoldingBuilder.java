package dev.kedge.store.holdings;

import dev.kedge.store.decoded.Batch;
import dev.kedge.store.outputs.OutputEvents;
import dev.kedge.store.packed.Drafts;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import java.sql.Connection;
import java.util.List;

/** Fills the empty tree with what is held as of one block. The outputs come in chain order and the lists are in others, so it sorts through {@link Drafts}. */
final class HoldingBuilder {
    /** Each takes about sixty bytes of heap. */
    private static final long ENTRIES_TO_A_RUN = Batch.DEFAULT_BYTES / 256;

    /** It has no table: its drafts are added up, and then give the entries of all the lists. */
    private static final Tree SUMS = Tree.of("holding_sum").mergedBy(new Tree.Merge() {
        @Override
        public int keyFields() {
            return Holding.KEY_FIELDS;
        }

        @Override
        public byte[] of(Fields key, FieldReader one, FieldReader other) {
            Holding.Subject subject = Holding.Subject.read(new FieldReader(key.done()).skip(2));
            return Holding.read(subject, one)
                    .holding()
                    .plus(Holding.read(subject, other).holding())
                    .sum(HoldingList.NEVER);
        }
    });

    private final Connection connection;
    private final TreeChanges sums = new TreeChanges(SUMS);
    private final TreeChanges entries = new TreeChanges(HoldingList.TREE);

    HoldingBuilder(Connection connection) {
        this.connection = connection;
    }

    void buildAsOf(long slot) {
        HeldOutputs.Gatherer unspent = new HeldOutputs.Gatherer(connection, this::add);
        new OutputEvents(connection).netOf(HoldingWindow.EMPTY.slot(), slot, unspent::add);
        unspent.finish();
        storeRuns();
        new Drafts(connection)
                .forEachPart(
                        SUMS,
                        part -> part.forEach(sum -> {
                            Holding.read(sum).holding().forEachEntry(HoldingList.NEVER, entries::put);
                            storeRunsIfLong();
                        }));
        storeRuns();
        new Drafts(connection).settle(List.of(HoldingList.TREE));
    }

    private void add(HeldOutputs held) {
        for (OutputEvents.Event event : held.events()) {
            held.forEachHolding(event, holding -> sums.put(holding.sum(HoldingList.NEVER)));
            held.forEachListing(event.output(), HoldingList.NEVER, entries::put);
            storeRunsIfLong();
        }
    }

    private void storeRunsIfLong() {
        if (sums.size() + entries.size() >= ENTRIES_TO_A_RUN) {
            storeRuns();
        }
    }

    private void storeRuns() {
        sums.asDraft().send(connection);
        entries.asDraft().send(connection);
    }
}
