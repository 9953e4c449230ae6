package dev.kedge.store.keys;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.upgrade.BackfillProgress;
import java.nio.ByteBuffer;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the column first_paid of the address table for one batch. Nearly every address is paid by the first transaction that names it.
 * The exceptions stand only in an output that was not created, such as an unused collateral return.
 */
final class FirstPayments {
    /** Lies beyond every position. */
    private static final long NOT_YET = Long.MAX_VALUE;

    private static final String UNPAID = """
            SELECT bytes, position, rank FROM address
            WHERE first_paid = %d AND (short_key(bytes, 2) # short_key(bytes, 30)) = ANY(?)""".formatted(NOT_YET);
    private static final String PAY = "UPDATE address SET first_paid = ? WHERE position = ? AND rank = ?";
    private static final int PAYMENT_PART = 1;
    private static final int STAKE_PART = 29;
    private static final int BASE_BYTES = 57;
    private static final int FIRST_OTHER_HEADER = 0x40;

    private final IndexBatch batch;
    private final Map<Address, Long> inBatch = new HashMap<>();

    FirstPayments(IndexBatch batch) {
        this.batch = batch;
        for (PlacedTx placed : batch.transactions()) {
            for (Output output : placed.tx().produces()) {
                if (isBase(output.address()) && batch.keys().matches(output)) {
                    inBatch.putIfAbsent(output.address(), placed.position());
                }
            }
        }
    }

    static String undoAfter(long slot) {
        return "UPDATE address SET first_paid = %1$d WHERE first_paid > %2$d AND first_paid < %1$d"
                .formatted(NOT_YET, Position.lastOf(slot));
    }

    static Invariant invariant() {
        return Invariant.hasItsTransaction(range -> "(SELECT first_paid AS position FROM %s late WHERE first_paid < %d)"
                .formatted(range.rows("address"), NOT_YET));
    }

    /** The column's value for an address that the transaction at this position is the first to name. */
    @Nullable
    Long ofNew(Address address, long position) {
        long paid = inBatch.getOrDefault(address, NOT_YET);
        return paid == position || !isBase(address) ? null : paid;
    }

    /** A backfill has yet to find some unpaid addresses, so it must see the new blocks too, in their turn. */
    void updateStored() throws SQLException {
        if (!inBatch.isEmpty()) {
            String lengthen = "UPDATE backfill SET last_position = ? WHERE name = ?";
            if (batch.sql().execute(lengthen, batch.lastPosition(), BackfillProgress.KEYS) == 0) {
                payUnpaid();
            }
        }
    }

    void backfill() throws SQLException {
        for (PlacedTx placed : batch.transactions()) {
            for (Output unused : placed.tx().unusedOutputs()) {
                if (placed.tx().produces().stream()
                                .filter(batch.keys()::matches)
                                .map(Output::address)
                                .noneMatch(unused.address()::equals)
                        && isBase(unused.address())) {
                    batch.sql()
                            .execute(
                                    "UPDATE address SET first_paid = ? WHERE bytes = ? AND position + 0 = ?",
                                    NOT_YET,
                                    unused.address().bytes(),
                                    placed.position());
                }
            }
        }
        payUnpaid();
    }

    private void payUnpaid() throws SQLException {
        long[] keys = inBatch.keySet().stream()
                .map(address -> ByteBuffer.wrap(address.bytes()))
                .mapToLong(bytes -> bytes.getLong(PAYMENT_PART) ^ bytes.getLong(STAKE_PART))
                .toArray();
        try (PreparedStatement query = batch.connection().prepareStatement(UNPAID)) {
            query.setObject(1, keys);
            try (ResultSet unpaid = query.executeQuery()) {
                while (unpaid.next()) {
                    Long paid = inBatch.get(new Address(unpaid.getBytes(1)));
                    if (paid != null) {
                        batch.sql().execute(PAY, paid, unpaid.getLong(2), unpaid.getInt(3));
                    }
                }
            }
        }
    }

    /** As the B-tree address_stake_read tells them, without making their credentials. */
    private static boolean isBase(Address address) {
        return address.bytes().length >= BASE_BYTES && Byte.toUnsignedInt(address.bytes()[0]) < FIRST_OTHER_HEADER;
    }
}
