package dev.kedge.store.outputs;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.inputs.NamedOutput;
import dev.kedge.store.packed.TreeChanges;
import dev.kedge.store.read.Lookup;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Takes the unredeemed vouchers out of the UTxO set, as the Allegra hard fork does. They are stored as spent at the last position of
 * the first block from Allegra on, which no transaction can have and no history names. It needs no ledger.
 *
 * <p>It must be dropped with a fork or a failed write.
 */
public final class VoucherReturn {
    private static final int ROWS_AT_ONCE = 5_000;

    private static final String PARENT_IS_OF_AN_ERA_BEFORE =
            "SELECT FROM (SELECT era FROM block WHERE slot < ? ORDER BY slot DESC LIMIT 1) parent WHERE era < ?";

    /** A Byron address is a CBOR array, whose first byte lies above that of every Shelley address that can be paid. */
    private static final String BYRON_ADDRESSES =
            "SELECT id, bytes FROM address WHERE bytes >= '\\x80' AND bytes < '\\xe0'";

    private static final String TAKE =
            "DELETE FROM utxo WHERE address_id + 0 = ANY(?::bigint[]) RETURNING " + StoredOutput.COLUMNS;

    /** The table has one row at most, which a request reads whole. */
    private static final Lookup<Boolean, Long> POSITION = new Lookup<>(
            1,
            (snapshot, any) -> snapshot.mapLater(
                    Sql.of("SELECT position FROM voucher_return ORDER BY position"),
                    row -> true,
                    row -> row.getLong(1)));

    private final Connection connection;
    private boolean isPast;

    public VoucherReturn(Connection connection) {
        this.connection = connection;
    }

    /** The position at which vouchers were taken, if that is in one of these slots. */
    public static Optional<Long> within(Connection connection, long firstSlot, long lastSlot) {
        return Sql.of(
                        "SELECT position FROM voucher_return WHERE position BETWEEN ? AND ?",
                        Position.firstOf(firstSlot),
                        Position.lastOf(lastSlot))
                .fetchOne(connection, row -> row.getLong(1));
    }

    public static Optional<Long> within(Snapshot snapshot, long firstSlot, long lastSlot) {
        return POSITION.one(snapshot, true)
                .filter(position -> firstSlot <= Position.slot(position) && Position.slot(position) <= lastSlot);
    }

    /** Looks it up with the request's next round trip. */
    public static void expect(Snapshot snapshot) {
        POSITION.expect(snapshot, List.of(true));
    }

    /** The place, among the blocks that are written next, of the first one from Allegra on, if it is the chain's first too. */
    public OptionalInt dueIn(List<DecodedBlock> blocks) {
        for (int place = 0; !isPast && place < blocks.size(); place++) {
            Header header = blocks.get(place).header();
            isPast = header.era().atLeast(Era.ALLEGRA);
            if (isPast
                    && (place > 0
                            || Sql.of(PARENT_IS_OF_AN_ERA_BEFORE, header.slot(), Era.ALLEGRA.number())
                                    .exists(connection))) {
                return OptionalInt.of(place);
            }
        }
        return OptionalInt.empty();
    }

    /** The tables must end with the block before this slot's. Anyone could pay a voucher's address, so all addresses are looked at. */
    public void returnAt(long slot) {
        List<Long> addresses = new ArrayList<>();
        Sql.of(BYRON_ADDRESSES).forEach(connection, ROWS_AT_ONCE, row -> {
            if (ByronAddress.isVoucher(new Address(row.getBytes(2)))) {
                addresses.add(row.getLong(1));
            }
        });
        long position = Position.lastOf(slot);
        List<NamedOutput> taken = addresses.isEmpty()
                ? List.of()
                : Sql.of(TAKE, Sql.array(addresses))
                        .fetch(connection, row -> new NamedOutput(position, Relation.INPUT, StoredOutput.of(row)));
        if (!taken.isEmpty()) {
            TreeChanges inputs = new TreeChanges(Inputs.TREE);
            SpentOutputs spent = new SpentOutputs();
            for (NamedOutput voucher : taken) {
                inputs.put(voucher.entry());
                spent.add(voucher);
            }
            inputs.send(connection);
            spent.changes().forEach(changes -> changes.send(connection));
            Sql.of("INSERT INTO voucher_return VALUES (?)", position).execute(connection);
        }
    }
}
