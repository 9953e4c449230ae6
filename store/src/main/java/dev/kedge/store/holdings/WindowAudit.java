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
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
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
    private HoldingLog.@Nullable Change lastChange;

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
        leaves.forEachPart(HoldingList.TREE, ended, part -> part.forEach(this::takeOffEnded));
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

    /** A version stands for a gain where it began, and for a loss and an entry of the log where it ended. */
    private void takeOffEnded(byte[] entry) {
        long until = HoldingList.endOf(entry);
        if (!isInWindow(until)) {
            return;
        }
        if (HoldingList.of(entry) == HoldingList.OUTPUTS) {
            add(-Digests.of(entry));
        } else if (HoldingList.of(entry) == HoldingList.SUMS) {
            Holding version = Holding.read(entry).holding();
            takeOffStart(version);
            add(HoldingInvariants.weightAt(version, until));
            add(Digests.of(HoldingLog.entry(until, version.subject(), version)));
        }
    }

    /** The log leads to the current versions that began in the window. It can have two entries for one slot and subject. */
    private void takeOffLogged(List<byte[]> entries) {
        List<HoldingLog.Change> changes = new ArrayList<>();
        for (byte[] entry : entries) {
            HoldingLog.Change change = HoldingLog.Change.of(entry);
            if (isInWindow(change.slot())) {
                changes.add(change);
                add(change.endedSince() == null ? 0 : -Digests.of(entry));
            }
        }
        Map<Holding.Subject, Holding> current = HoldingLog.current(
                leaves,
                changes.stream().map(HoldingLog.Change::subject).distinct().toList());
        List<HoldingLog.Change> firstVersions = new ArrayList<>();
        for (HoldingLog.Change change : changes) {
            boolean isRepeat = lastChange != null
                    && lastChange.slot() == change.slot()
                    && lastChange.subject().equals(change.subject());
            Holding version = current.get(change.subject());
            if (version == null || version.since() != change.slot()) {
                if (change.endedSince() == null) {
                    firstVersions.add(change);
                }
            } else if (!isRepeat) {
                takeOffStart(version);
            }
            lastChange = change;
        }
        requireEndedVersions(firstVersions);
    }

    /** Each of these changes began a version that has ended, in any of the nodes that come after its slot. */
    private void requireEndedVersions(List<HoldingLog.Change> changes) {
        List<byte[]> keys = changes.stream()
                .flatMap(change -> Lifetime.nodesAt(change.slot(), window.slot()).stream()
                        .filter(node -> node > Lifetime.lastNodeBy(change.slot()))
                        .map(node -> change.subject().key(node).done()))
                .toList();
        Set<HoldingLog.Change> begun = leaves.find(HoldingList.TREE, keys).stream()
                .filter(Objects::nonNull)
                .map(entry -> Holding.read(entry).holding())
                .map(version -> new HoldingLog.Change(version.since(), version.subject(), null))
                .collect(Collectors.toSet());
        changes.stream()
                .filter(change -> !begun.contains(change))
                .forEach(change -> breaches.accept(Position.firstOf(change.slot())));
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
