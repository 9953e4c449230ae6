package dev.kedge.store.holdings;

import static dev.kedge.store.jooq.Tables.HOLDING;

import dev.kedge.cardano.tx.Output;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.outputs.OutputEvents;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns changes of what owners hold into rows of the holding table: one for each stretch of slots with no change. */
final class HoldingVersions {
    private static final byte[] LOVELACE = {};
    private static final String TAKE_CURRENT = """
            DELETE FROM holding USING unnest(?::bigint[], ?::smallint[], ?::bytea[]) WITH ORDINALITY wanted(owner_id, role, place, n)
            WHERE (holding.owner_id, holding.role, holding.place) = (wanted.owner_id, wanted.role, wanted.place) AND node = 0
            RETURNING n, since, quantity, outputs, oldest_position, oldest_index, newest_position, newest_index""";
    private static final String HOLDING_AS_BOTH_PARTS = """
            SELECT id FROM unnest(?::bigint[]) id
            WHERE EXISTS (SELECT FROM holding WHERE owner_id = id AND role = %d AND node = 0 OFFSET 0)""".formatted(HoldingTable.Role.BOTH_PARTS.number());

    /** One owner and one asset. The ids after the place are those that lists find an address's row by. */
    private record Subject(
            long ownerId,
            HoldingTable.Role role,
            ByteBuffer place,
            long paymentId,
            long stakeId,
            long policyId,
            long assetId) {
        static Subject unlisted(long ownerId, HoldingTable.Role role, byte[] place) {
            return new Subject(
                    ownerId, role, ByteBuffer.wrap(place), KeyIds.NONE, KeyIds.NONE, KeyIds.NONE, KeyIds.NONE);
        }
    }

    /**
     * What one slot does to a holding. The ends of the outputs that it creates, and of those that it spends, are null where there are no
     * such outputs or the holding keeps no ends.
     */
    private record Change(
            long slot,
            BigInteger quantity,
            long outputs,
            long spends,
            @Nullable OutputEnds created,
            @Nullable OutputEnds spent) {
        static Change of(OutputEvents.Event event, BigInteger quantity, @Nullable OutputEnds ends) {
            return event.spent()
                    ? new Change(event.slot(), quantity.negate(), -1, 1, null, ends)
                    : new Change(event.slot(), quantity, 1, 0, ends, null);
        }

        Change plus(Change other) {
            return new Change(
                    slot,
                    quantity.add(other.quantity),
                    outputs + other.outputs,
                    spends + other.spends,
                    OutputEnds.ofBoth(created, other.created),
                    OutputEnds.ofBoth(spent, other.spent));
        }

        Change ofEndsAlone() {
            return new Change(slot, BigInteger.ZERO, 0, 0, created, spent);
        }

        boolean isNone() {
            return outputs == 0 && quantity.signum() == 0 && created == null && spent == null;
        }
    }

    /** What is held from a slot on. Where the ends do not follow from the changes, they are left to {@link MissingEnds}. */
    private record Version(
            long slot,
            BigInteger quantity,
            long outputs,
            @Nullable OutputEnds ends) {
        static final Version NOTHING = new Version(Long.MIN_VALUE, BigInteger.ZERO, 0, null);

        static Version of(ResultSet row) throws SQLException {
            OutputEnds ends = row.getObject(5) == null
                    ? null
                    : new OutputEnds(row.getLong(5), row.getInt(6), row.getLong(7), row.getInt(8));
            return new Version(row.getLong(2), row.getBigDecimal(3).toBigIntegerExact(), row.getLong(4), ends);
        }

        Version after(Change change, HoldingTable.Role role) {
            return new Version(
                    change.slot(),
                    quantity.add(change.quantity()),
                    outputs + change.outputs(),
                    endsAfter(change, role));
        }

        private @Nullable OutputEnds endsAfter(Change change, HoldingTable.Role role) {
            if (change.spends() == outputs) {
                return change.created();
            }
            OutputEnds spent = change.spent();
            if (ends == null
                    || (spent != null && spent.compareOldest(ends) == 0)
                    || (spent != null && spent.compareNewest(ends) == 0 && role != HoldingTable.Role.ADDRESS)) {
                return null;
            }
            return OutputEnds.ofBoth(ends, change.created());
        }
    }

    private final Connection connection;
    private final long horizon;
    private final Map<Subject, List<Change>> changes = new LinkedHashMap<>();

    /** The stake credentials that are also both parts of an address. Their ends depend on two roles, so they are always looked up. */
    private final Set<Long> inTwoRoles = new HashSet<>();

    /** Takes the outputs of all the events that will be added. */
    HoldingVersions(Connection connection, long horizon, List<StoredOutput> outputs) {
        this.connection = connection;
        this.horizon = horizon;
        Set<Long> stakers = new HashSet<>();
        for (StoredOutput output : outputs) {
            if (output.hasAssets() && output.stakeId() != KeyIds.NONE) {
                (output.stakeId() == output.paymentId() ? inTwoRoles : stakers).add(output.stakeId());
            }
        }
        if (!stakers.isEmpty()) {
            inTwoRoles.addAll(
                    Sql.of(HOLDING_AS_BOTH_PARTS, Sql.array(stakers)).fetch(connection, row -> row.getLong(1)));
        }
    }

    void add(OutputEvents.Event event, HeldOutputs held) {
        StoredOutput stored = event.output();
        add(
                Subject.unlisted(stored.addressId(), HoldingTable.Role.ADDRESS, LOVELACE),
                LOVELACE,
                event,
                stored.lovelace());
        if (stored.hasAssets()) {
            Output output = held.output(stored);
            byte[] address = held.key(output.address()).part();
            output.assets().forEach((id, quantity) -> {
                HeldOutputs.Key asset = held.key(id);
                ByteBuffer place = ByteBuffer.wrap(HoldingTable.place(asset.part(), address));
                add(
                        new Subject(
                                stored.addressId(),
                                HoldingTable.Role.ADDRESS,
                                place,
                                stored.paymentId(),
                                stored.stakeId(),
                                asset.policyId(),
                                asset.id()),
                        asset.part(),
                        event,
                        quantity);
            });
        }
    }

    void store() {
        changes.values().forEach(bySlot -> bySlot.removeIf(Change::isNone));
        changes.values().removeIf(List::isEmpty);
        if (changes.isEmpty()) {
            return;
        }
        Map<Subject, Version> current = takeCurrent(List.copyOf(changes.keySet()));
        CopyRows rows = new CopyRows(HOLDING);
        changes.forEach((subject, bySlot) -> {
            Version held = current.getOrDefault(subject, Version.NOTHING);
            for (Change change : bySlot) {
                if (held.slot() < change.slot() && change.slot() > horizon) {
                    write(rows, subject, held, change.slot());
                }
                held = held.after(change, subject.role());
            }
            write(rows, subject, held, null);
        });
        rows.send(connection);
    }

    /** Changes the address's holding, and that of each of its credentials. */
    private void add(Subject ofAddress, byte[] asset, OutputEvents.Event event, BigInteger quantity) {
        Change change = Change.of(event, quantity, asset.length == 0 ? null : OutputEnds.of(event.output()));
        long payment = event.output().paymentId();
        long stake = event.output().stakeId();
        add(ofAddress, change);
        if (payment != KeyIds.NONE && payment != stake) {
            add(Subject.unlisted(payment, HoldingTable.Role.PAYMENT_ALONE, asset), Change.of(event, quantity, null));
        }
        if (stake != KeyIds.NONE) {
            Subject alone = Subject.unlisted(stake, HoldingTable.Role.STAKE_ALONE, asset);
            Subject both = Subject.unlisted(stake, HoldingTable.Role.BOTH_PARTS, asset);
            add(payment == stake ? both : alone, change);
            if (inTwoRoles.contains(stake)) {
                add(payment == stake ? alone : both, change.ofEndsAlone());
            }
        }
    }

    private void add(Subject subject, Change change) {
        List<Change> bySlot = changes.computeIfAbsent(subject, first -> new ArrayList<>(1));
        int last = bySlot.size() - 1;
        if (last >= 0 && bySlot.get(last).slot() == change.slot()) {
            bySlot.set(last, bySlot.get(last).plus(change));
        } else {
            bySlot.add(change);
        }
    }

    private Map<Subject, Version> takeCurrent(List<Subject> subjects) {
        return Sql.of(
                        TAKE_CURRENT,
                        Sql.array(subjects, Subject::ownerId),
                        Sql.ints(subjects, subject -> subject.role().number()),
                        Sql.bytes(subjects, HoldingVersions::placeOf))
                .lookUp(connection, subjects, Version::of);
    }

    private void write(CopyRows rows, Subject subject, Version held, @Nullable Long until) {
        if (held.outputs() == 0) {
            return;
        }
        rows.row().bigint(subject.ownerId());
        if (until == null) {
            rows.bigint(Lifetime.CURRENT).bigint(held.slot()).nothing();
        } else {
            rows.bigint(Lifetime.node(held.slot(), until)).bigint(held.slot()).bigint(until);
        }
        rows.bigint(held.outputs())
                .id(subject.paymentId())
                .id(subject.stakeId())
                .id(subject.policyId())
                .id(subject.assetId())
                .smallint(subject.role().number())
                .bytes(placeOf(subject))
                .numeric(held.quantity());
        OutputEnds ends = held.ends();
        if (ends == null || inTwoRoles.contains(subject.ownerId())) {
            rows.nothing().nothing().nothing().nothing();
        } else if (subject.role() == HoldingTable.Role.ADDRESS) {
            rows.integer(ends.oldestIndex())
                    .nothing()
                    .bigint(ends.oldestPosition())
                    .nothing();
        } else {
            rows.integer(ends.oldestIndex()).integer(ends.newestIndex());
            rows.bigint(ends.oldestPosition()).bigint(ends.newestPosition());
        }
    }

    @SuppressWarnings("ByteBufferBackingArray") // It wraps a whole array, only to be compared by its content.
    private static byte[] placeOf(Subject subject) {
        return subject.place().array();
    }
}
