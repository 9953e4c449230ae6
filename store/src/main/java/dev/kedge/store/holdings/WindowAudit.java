package dev.kedge.store.holdings;

import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Direction;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.outputs.OutputEvents;
import dev.kedge.store.packed.Digests;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks the versions and listed outputs that ended within the {@link HoldingWindow}, and the {@link HoldingLog}, in one snapshot. It adds
 * the digest of each thing that one side has, and takes it off for the other. Its work follows the window's blocks.
 */
final class WindowAudit {
    private static final int BLOCKS_AT_ONCE = 100;

    private final Connection connection;
    private final Leaves leaves;
    private final HoldingWindow window;
    private final long sweptSlot;
    private final LongSummaryStatistics breaches = new LongSummaryStatistics();
    private long difference;
    private HoldingLog.@Nullable Change lastBeginning;

    WindowAudit(Connection connection) {
        this.connection = connection;
        leaves = Leaves.on(connection);
        window = HoldingWindow.read(Sessions.sql(connection));
        sweptSlot = Sql.of("SELECT swept FROM holding_window")
                .fetch(connection, row -> row.getLong(1))
                .get(0);
    }

    Invariant.Breaches run() {
        HeldOutputs.Gatherer events = new HeldOutputs.Gatherer(connection, this::addEvents);
        new OutputEvents(connection)
                .forEachPart(
                        window.horizon(),
                        window.slot(),
                        BLOCKS_AT_ONCE,
                        output -> true,
                        part -> part.forEach(events::add));
        events.finish();
        Stretch ended = Stretch.ALL.past(Fields.of(Lifetime.CURRENT).done(), Direction.ASCENDING);
        leaves.forEachPart(HoldingList.TREE, ended, this::takeOffEnded);
        leaves.forEachPart(HoldingLog.TREE, Stretch.ALL, this::takeOffLogged);
        if (difference != 0) {
            breaches.accept(Position.firstOf(window.slot()));
        }
        return Invariant.Breaches.at(breaches);
    }

    private void addEvents(HeldOutputs held) {
        for (OutputEvents.Event event : held.events()) {
            held.forEachHolding(
                    event, part -> add((event.spent() ? -1 : 1) * HoldingInvariants.weightAt(part, event.slot())));
            if (event.spent()) {
                held.forEachListing(event.output(), event.slot(), entry -> add(Digests.of(entry)));
            }
        }
    }

    /** A version stands for a gain where it began and for a loss where it ended, which the log must have. */
    private void takeOffEnded(List<byte[]> entries) {
        Set<HoldingLog.Change> endings = new LinkedHashSet<>();
        for (byte[] entry : entries) {
            long until = HoldingList.endOf(entry);
            if (!isInWindow(until)) {
                continue;
            }
            if (HoldingList.of(entry) == HoldingList.OUTPUTS) {
                add(-Digests.of(entry));
            } else if (HoldingList.of(entry) == HoldingList.SUMS) {
                Holding version = Holding.read(entry).holding();
                takeOffStart(version);
                add(HoldingInvariants.weightAt(version, until));
                endings.add(HoldingLog.Change.ending(version, until));
            }
        }
        leaves
                .find(
                        HoldingLog.TREE,
                        endings.stream().map(HoldingLog.Change::entry).toList())
                .stream()
                .filter(Objects::nonNull)
                .map(HoldingLog.Change::of)
                .forEach(endings::remove);
        endings.forEach(this::breach);
    }

    /** The log leads to the current versions that began in the window, some by several entries. Each entry must lead to a version. */
    private void takeOffLogged(List<byte[]> entries) {
        Set<HoldingLog.Change> unproven = new HashSet<>();
        Set<HoldingLog.Change> beginnings = new HashSet<>();
        for (HoldingLog.Change change : HoldingLog.changesIn(entries)) {
            if (isInWindow(change.slot())) {
                unproven.add(change);
                HoldingLog.Change beginning = change.asBeginning();
                if (!beginning.equals(lastBeginning)) {
                    beginnings.add(beginning);
                }
                lastBeginning = beginning;
            }
        }
        HoldingLog.forEachVersion(connection, beginnings, change -> Stream.of(Lifetime.CURRENT), version -> {
            HoldingLog.Change beginning = HoldingLog.Change.beginning(version.holding());
            if (beginnings.contains(beginning)) {
                takeOffStart(version.holding());
                unproven.remove(beginning);
            }
        });
        HoldingLog.forEachVersion(connection, List.copyOf(unproven), this::nodesOfEnded, version -> {
            unproven.remove(HoldingLog.Change.beginning(version.holding()));
            unproven.remove(HoldingLog.Change.ending(version.holding(), version.until()));
        });
        unproven.forEach(this::breach);
    }

    /** What began where nothing was held can have ended in any of the nodes that come after its slot. */
    private Stream<Long> nodesOfEnded(HoldingLog.Change change) {
        return change.endedSince() != null
                ? change.nodeOfEnded()
                : Lifetime.nodesAt(change.slot(), window.slot()).stream()
                        .filter(node -> node > Lifetime.lastNodeBy(change.slot()));
    }

    private void breach(HoldingLog.Change change) {
        breaches.accept(Position.firstOf(change.slot()));
    }

    private void takeOffStart(Holding version) {
        if (version.since() > window.horizon()) {
            add(-HoldingInvariants.weightAt(version, version.since()));
        }
    }

    /** What has left the window may stay until the next sweep, and no longer. */
    private boolean isInWindow(long slot) {
        if (slot <= sweptSlot) {
            breaches.accept(Position.firstOf(slot));
        }
        return slot > window.horizon();
    }

    private void add(long digest) {
        difference = Digests.sum(difference, digest);
    }
}
