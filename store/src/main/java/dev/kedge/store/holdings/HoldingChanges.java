package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.outputs.OutputEvents;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.TreeChanges;
import java.math.BigInteger;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies some outputs' creation and spending to the lists. A holding gets a version for each stretch of slots with no change. */
final class HoldingChanges {
    private final Connection connection;
    private final long horizon;
    private final HeldOutputs held;
    private final TreeChanges entries = new TreeChanges(HoldingList.TREE);
    private final TreeChanges log = new TreeChanges(HoldingLog.TREE);

    /** One output's part of a holding, which it brings or takes away. */
    private record Move(Holding part, RowKey output, boolean spent) {}

    /**
     * @param horizon nothing is kept of what ends by this slot
     * @param held its events must be in the order of their slots
     */
    HoldingChanges(Connection connection, long horizon, HeldOutputs held) {
        this.connection = connection;
        this.horizon = horizon;
        this.held = held;
    }

    void store() {
        Map<Holding.Subject, List<Move>> moves = new HashMap<>();
        for (OutputEvents.Event event : held.events()) {
            held.forEachHolding(
                    event,
                    part -> moves.computeIfAbsent(part.subject(), first -> new ArrayList<>(2))
                            .add(new Move(part, event.output().key(), event.spent())));
        }
        Leaves leaves = Leaves.on(connection);
        Map<Holding.Subject, Holding> current = HoldingLog.current(leaves, moves.keySet());
        HoldingEnds ends = new HoldingEnds();
        current.forEach((subject, holding) -> {
            if (holding.asset() != null && subject.hasEnds()) {
                ends.add(holding, held.idOf(holding.asset()), spentOfEarlier(requireNonNull(moves.get(subject))));
            }
        });
        ends.lookUp(leaves);
        moves.forEach((subject, own) -> change(current.get(subject), own, ends.knownOutputsOf(subject)));
        list();
        entries.send(connection);
        log.send(connection);
    }

    private static Set<RowKey> spentOfEarlier(List<Move> moves) {
        Set<RowKey> spent = new HashSet<>();
        moves.stream().filter(Move::spent).forEach(move -> spent.add(move.output));
        moves.stream().filter(move -> !move.spent).forEach(move -> spent.remove(move.output));
        return spent;
    }

    /** @param outputs those that can become an end of the holding, of the ones that it has before the moves */
    private void change(@Nullable Holding stored, List<Move> moves, NavigableSet<RowKey> outputs) {
        Holding version = stored;
        BigInteger quantity = stored == null ? BigInteger.ZERO : stored.quantity();
        long count = stored == null ? 0 : stored.outputs();
        for (int next = 0; next < moves.size(); ) {
            Holding part = moves.get(next).part;
            for (; next < moves.size() && moves.get(next).part.since() == part.since(); next++) {
                Move move = moves.get(next);
                quantity = move.spent ? quantity.subtract(move.part.quantity()) : quantity.add(move.part.quantity());
                count += move.spent ? -1 : 1;
                if (move.spent) {
                    outputs.remove(move.output);
                } else {
                    outputs.add(move.output);
                }
            }
            OutputEnds ends =
                    count > 0 && part.subject().hasEnds() ? new OutputEnds(outputs.first(), outputs.last()) : null;
            version = after(version, part.with(quantity, count, ends, part.since()));
        }
        if (!Objects.equals(stored, version)) {
            if (stored != null) {
                stored.forEachEntry(HoldingList.NEVER, entries::remove);
            }
            if (version != null) {
                version.forEachEntry(HoldingList.NEVER, entries::put);
            }
        }
    }

    /** Ends a version if the next one differs from it. It returns the one that then holds, or null if nothing is held. */
    private @Nullable Holding after(@Nullable Holding version, Holding next) {
        long slot = next.since();
        if (version == null
                ? next.outputs() == 0
                : next.equals(version.with(version.quantity(), version.outputs(), version.ends(), slot))) {
            return version;
        }
        if (slot > horizon && (version == null || version.since() < slot)) {
            if (version == null) {
                log.put(HoldingLog.Change.beginning(next).entry());
            } else {
                log.put(HoldingLog.Change.ending(version, slot).entry());
                version.forEachEntry(slot, entries::put);
            }
        }
        return next.outputs() == 0 ? null : next;
    }

    private void list() {
        Set<StoredOutput> created = new LinkedHashSet<>();
        for (OutputEvents.Event event : held.events()) {
            if (!event.spent()) {
                created.add(event.output());
                continue;
            }
            if (!created.remove(event.output())) {
                held.forEachListing(event.output(), HoldingList.NEVER, entries::remove);
            }
            if (event.slot() > horizon) {
                held.forEachListing(event.output(), event.slot(), entries::put);
            }
        }
        created.forEach(output -> held.forEachListing(output, HoldingList.NEVER, entries::put));
    }
}
