package dev.kedge.store.keys;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.sql.Sql;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the columns first_paid and paid_output of the address table for one batch. Nearly every address is paid by the first transaction that names it.
 * The exceptions stand only in an output that was not created, such as an unused collateral return.
 */
final class FirstPayments {
    /** An address that has not been paid has this value, which lies beyond every position. */
    private static final long NOT_YET = Long.MAX_VALUE;

    private static final RowKey UNPAID_OUTPUT = new RowKey(NOT_YET, 0);

    private static final String UNPAID = """
            SELECT bytes, position, rank FROM address
            WHERE first_paid = %d AND (short_key(bytes, 2) # short_key(bytes, 30)) = ANY(?)""".formatted(NOT_YET);
    private static final String PAY =
            "UPDATE address SET first_paid = ?, paid_output = ? WHERE position = ? AND rank = ?";
    private static final int PAYMENT_PART = 1;
    private static final int STAKE_PART = 29;
    private static final int BASE_BYTES = 57;
    private static final int FIRST_OTHER_HEADER = 0x40;

    private final IndexBatch batch;
    private final Map<Address, RowKey> inBatch = new HashMap<>();

    FirstPayments(IndexBatch batch) {
        this.batch = batch;
        for (ResolvedTx resolved : batch.transactions()) {
            for (Output output : resolved.tx().produces()) {
                if (isBase(output.address()) && batch.keys().matches(output)) {
                    inBatch.putIfAbsent(output.address(), new RowKey(resolved.position(), output.index()));
                }
            }
        }
    }

    static String undoAfter(long slot) {
        return "UPDATE address SET first_paid = %1$d, paid_output = 0 WHERE first_paid > %2$d AND first_paid < %1$d"
                .formatted(NOT_YET, Position.lastOf(slot));
    }

    static Invariant invariant() {
        return Invariant.hasItsTransaction(range -> "(SELECT first_paid AS position FROM %s late WHERE first_paid < %d)"
                .formatted(range.rows("address"), NOT_YET));
    }

    /** The value of first_paid for an address that the transaction at this position is the first to name. */
    @Nullable
    Long ofNew(Address address, long position) {
        long paid = inBatch.getOrDefault(address, UNPAID_OUTPUT).position();
        return paid == position || !isBase(address) ? null : paid;
    }

    int outputOf(Address address) {
        return inBatch.getOrDefault(address, UNPAID_OUTPUT).ordinal();
    }

    /** Notes the batch's payments to the stored addresses that have had none yet. */
    void updateStored() {
        long[] shortKeys = inBatch.keySet().stream()
                .filter(address -> batch.ids().isStored(batch.ids().find(address)))
                .map(address -> ByteBuffer.wrap(address.bytes()))
                .mapToLong(bytes -> bytes.getLong(PAYMENT_PART) ^ bytes.getLong(STAKE_PART))
                .toArray();
        if (shortKeys.length > 0) {
            Sql.of(UNPAID, shortKeys).forEach(batch.connection(), 0, unpaid -> {
                RowKey paid = inBatch.get(new Address(unpaid.getBytes(1)));
                if (paid != null) {
                    Sql.of(PAY, paid.position(), paid.ordinal(), unpaid.getLong(2), unpaid.getInt(3))
                            .execute(batch.connection());
                }
            });
        }
    }

    /** Tells a base address as the B-tree address_stake_read does, without making its credentials. */
    private static boolean isBase(Address address) {
        return address.bytes().length >= BASE_BYTES && Byte.toUnsignedInt(address.bytes()[0]) < FIRST_OTHER_HEADER;
    }
}
