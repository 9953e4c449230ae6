package dev.kedge.store.history;

import dev.kedge.cardano.tx.Output;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.inputs.NamedOutput;
import dev.kedge.store.keys.OwnerId;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * What one transaction adds to the histories and to the totals.
 *
 * @param keyIds the ids of its named keys, in their order
 * @param outputs those that it creates, and that the index keeps
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Touching(long position, DecodedTx decoded, long[] keyIds, List<StoredOutput> outputs, List<NamedOutput> inputs) {
    private static final int KEYS_TO_AN_INPUT = 3;

    static Touching of(ResolvedTx tx) {
        return new Touching(tx.position(), tx.decoded(), tx.keyIds(), tx.outputs(), NamedOutput.by(tx));
    }

    /** Passes one entry for each key that it touches. */
    void forEachHistoryEntry(Consumer<byte[]> action) {
        long[] touches = new long[keyIds.length + KEYS_TO_AN_INPUT * inputs.size()];
        int count = 0;
        for (; count < keyIds.length; count++) {
            touches[count] = touch(keyIds[count], decoded.named().relations(count));
        }
        for (NamedOutput input : inputs) {
            touches[count++] =
                    touch(input.output().addressId(), input.relation().bit());
            touches[count++] =
                    touch(input.output().paymentId(), input.relation().bit());
            touches[count++] = touch(
                    input.output().stakeId(), input.relation().ofStakePart().bit());
        }
        Arrays.sort(touches);
        for (int next = 0; next < touches.length; ) {
            long id = touches[next] >>> History.RELATION_BITS;
            int relations = 0;
            while (next < touches.length && touches[next] >>> History.RELATION_BITS == id) {
                relations |= (int) touches[next++] & History.ALL_RELATIONS;
            }
            if (id != KeyIds.NONE && relations != 0) {
                action.accept(HistoryEntries.entry(id, position, relations));
            }
        }
    }

    /** Passes each of its outputs with its contents. */
    void forEachOutput(BiConsumer<StoredOutput, Output> action) {
        Iterator<Output> created = decoded.tx().produces().iterator();
        for (StoredOutput stored : outputs) {
            Output output = created.next();
            while (output.index() != stored.index()) {
                output = created.next();
            }
            action.accept(stored, output);
        }
    }

    void addTo(ReceivedSums sums, KeyIds ids) {
        long[] owners = new long[KEYS_TO_AN_INPUT * (outputs.size() + inputs.size())];
        int count = 0;
        forEachOutput((stored, output) -> sums.addReceived(stored, output, ids));
        for (StoredOutput stored : outputs) {
            for (OwnerId owner : OwnerId.of(stored)) {
                owners[count++] = owner.key();
            }
        }
        for (NamedOutput input : inputs) {
            for (OwnerId owner : input.isSpent() ? OwnerId.of(input.output()) : List.<OwnerId>of()) {
                owners[count++] = owner.key();
            }
        }
        Arrays.sort(owners, 0, count);
        for (int at = 0; at < count; at++) {
            if (at == 0 || owners[at] != owners[at - 1]) {
                sums.addTransaction(owners[at]);
            }
        }
    }

    private static long touch(long id, int relations) {
        return (id << History.RELATION_BITS) | relations;
    }
}
