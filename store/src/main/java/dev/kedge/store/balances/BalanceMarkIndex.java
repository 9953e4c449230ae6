package dev.kedge.store.balances;

import static dev.kedge.store.jooq.Tables.BALANCE_MARK;
import static dev.kedge.store.jooq.Tables.BALANCE_MARK_PROGRESS;

import com.carrotsearch.hppc.BitMixer;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PruneStep;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.outputs.OutputEvents;
import dev.kedge.store.outputs.OwnedOutputs;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jooq.DSLContext;

/**
 * Stores {@link BalanceMark}s for the owners that have held many outputs. It is made from the output tables, and keeps nothing in memory.
 *
 * <p>A hash of its position gives each output a rarity: one in n has a rarity of n or more. Marks are made at the blocks that create or
 * spend a rare output of the owner's. So they are the same however the blocks were batched, and no count is kept for any owner.
 */
public final class BalanceMarkIndex extends ChainIndex<IndexBatch> {
    /** The rarity at which an owner that has marks gets another. */
    private static final int MARKED_RARITY = 128;

    /** The rarity of a new output at which an owner without marks is looked at. */
    private static final int COUNTED_RARITY = 256;

    /** An owner gets marks once it has this many unspent outputs. It keeps getting them, since a reader would otherwise pass what it once held. */
    private static final int MANY_OUTPUTS = 100;

    /** A long balance is stored less often, so that it takes this much for each output that is created or spent. */
    private static final int BYTES_TO_AN_OUTPUT = 16;

    /** This bounds the heap that a mark takes. */
    private static final int MOST_LINES = 50_000;

    private static final int BLOCKS_AT_ONCE = 2_000;

    private static final String MARKED = """
            SELECT n FROM unnest(?::bigint[], ?::smallint[]) WITH ORDINALITY wanted(id, wanted_role, n)
            WHERE EXISTS (SELECT FROM balance_mark WHERE owner_id = id AND role = wanted_role OFFSET 0)""";

    /** The output tables must end at the slot. */
    @Override
    public void catchUp(Connection connection, long slot) {
        DSLContext sql = Sessions.sql(connection);
        long done = sql.fetchSingle(BALANCE_MARK_PROGRESS).get(BALANCE_MARK_PROGRESS.SLOT);
        if (done < slot) {
            BalanceReplay replay = BalanceReplay.readingWholeHistories(connection, slot);
            new OutputEvents(connection)
                    .forEachPart(
                            done,
                            slot,
                            BLOCKS_AT_ONCE,
                            output -> rarityOf(output) >= MARKED_RARITY,
                            events -> markAt(events, replay));
            sql.update(BALANCE_MARK_PROGRESS)
                    .set(BALANCE_MARK_PROGRESS.SLOT, slot)
                    .execute();
        }
    }

    /** No way leads on from a pruned block's mark. The owner's next is added up from its outputs. */
    @Override
    public void prune(PruneStep step) {
        Sql.of("DELETE FROM balance_mark WHERE slot + 0 BETWEEN ? AND ?", step.afterSlot() + 1, step.lastSlot())
                .execute(step.connection());
        Sql.of("UPDATE balance_mark_progress SET slot = ? WHERE slot < ?", step.lastSlot(), step.lastSlot())
                .execute(step.connection());
    }

    @Override
    protected List<String> moreUndo(long slot) {
        return List.of(
                "DELETE FROM balance_mark WHERE slot + 0 > " + slot,
                "UPDATE balance_mark_progress SET slot = coalesce((SELECT max(slot) FROM block WHERE slot <= %1$d), %2$d) WHERE slot > %1$d"
                        .formatted(slot, BalanceMark.START));
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return MarkInvariants.ALL;
    }

    /** It is the hash's lowest set bit. One high bit is set, so that there always is one. */
    private static long rarityOf(RowKey output) {
        return Long.lowestOneBit(
                BitMixer.mix64(BitMixer.mix64(output.position() + 1) + output.ordinal() + 1) | (1L << 40));
    }

    private static void markAt(List<OutputEvents.Event> rare, BalanceReplay replay) {
        Map<OwnedOutputs.OwnerAt, Long> rarities = new LinkedHashMap<>();
        Set<OwnedOutputs.OwnerAt> toCount = new HashSet<>();
        for (OutputEvents.Event event : rare) {
            long rarity = rarityOf(event.output().key());
            for (OwnerId owner : OwnerId.of(event.output())) {
                var occasion = new OwnedOutputs.OwnerAt(owner, event.slot());
                rarities.merge(occasion, rarity, Math::max);
                if (!event.spent() && rarity >= COUNTED_RARITY) {
                    toCount.add(occasion);
                }
            }
        }
        Set<OwnerId> marked = marked(
                replay.connection(),
                rarities.keySet().stream()
                        .map(OwnedOutputs.OwnerAt::owner)
                        .distinct()
                        .toList());
        toCount.removeIf(occasion -> marked.contains(occasion.owner()));
        Set<OwnedOutputs.OwnerAt> likely = replay.outputs().thatMayHold(List.copyOf(toCount), MANY_OUTPUTS);
        rarities.forEach((occasion, rarity) -> {
            OwnerId owner = occasion.owner();
            if (marked.contains(owner) || (likely.contains(occasion) && holdsMany(replay, owner, occasion.slot()))) {
                marked.add(owner);
                mark(replay, owner, occasion.slot(), rarity);
            }
        });
    }

    private static Set<OwnerId> marked(Connection connection, List<OwnerId> owners) {
        Map<OwnerId, Boolean> found = Sql.of(
                        MARKED,
                        Sql.array(owners, OwnerId::id),
                        Sql.ints(owners, owner -> owner.role().number()))
                .lookUp(connection, owners, row -> true);
        return new HashSet<>(found.keySet());
    }

    private static boolean holdsMany(BalanceReplay replay, OwnerId owner, long slot) {
        return replay.from(BalanceMark.none(new BalanceMark.Series(owner, Balance.Detail.LOVELACE)), slot, MOST_LINES)
                        .outputs()
                >= MANY_OUTPUTS;
    }

    private static void mark(BalanceReplay replay, OwnerId owner, long slot, long rarity) {
        List<BalanceMark.Series> series = Arrays.stream(Balance.Detail.values())
                .filter(detail -> detail != Balance.Detail.ASSETS_BY_ADDRESS || owner.role() != OwnerId.Role.ADDRESS)
                .map(detail -> new BalanceMark.Series(owner, detail))
                .toList();
        Map<Long, List<BalanceMark>> dueByStart = BalanceMark.latest(replay.connection(), series, slot).stream()
                .filter(last -> last.spacing() <= rarity)
                .collect(Collectors.groupingBy(BalanceMark::knownSlot));
        CopyRows rows = new CopyRows(BALANCE_MARK);
        for (List<BalanceMark> due : dueByStart.values()) {
            for (Balance balance : replay.from(due, slot, MOST_LINES)) {
                // The assets of a balance that has given up depend on the rows' order, so nothing stored may follow
                // from them.
                byte[] packed = balance.hasGivenUp() ? null : balance.pack();
                long spacing =
                        packed == null ? Math.max(MOST_LINES, balance.outputs()) : packed.length / BYTES_TO_AN_OUTPUT;
                boolean worthKeeping = spacing <= Math.max(MARKED_RARITY, balance.outputs());
                rows.row()
                        .bigint(owner.id())
                        .bigint(slot)
                        .bigint(spacing)
                        .smallint(owner.role().number())
                        .smallint(balance.detail().number())
                        .bytesOrNull(worthKeeping ? packed : null);
            }
        }
        rows.send(replay.connection());
    }
}
