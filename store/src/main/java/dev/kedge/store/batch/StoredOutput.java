package dev.kedge.store.batch;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.scan.RowKey;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * What the database keeps of an output. A missing part of its address is {@link KeyIds#NONE}.
 *
 * @param locked whether its payment part is a script
 */
public record StoredOutput(
        long position,
        int index,
        long addressId,
        long paymentId,
        long stakeId,
        int cborStart,
        int cborLength,
        boolean hasAssets,
        boolean locked,
        BigInteger lovelace) {

    /** The columns that {@link #of(ResultSet)} reads. */
    public static final String COLUMNS =
            "position, index, address_id, payment_id, stake_id, cbor_start, cbor_length, has_assets, locked, lovelace";

    public static StoredOutput of(long position, Output output, KeyIds ids) {
        Address address = output.address();
        return new StoredOutput(
                position,
                output.index(),
                ids.find(address),
                ids.find(address.payment()),
                ids.find(address.stake()),
                output.cbor().start(),
                output.cbor().length(),
                !output.assets().isEmpty(),
                address.isLocked(),
                output.lovelace());
    }

    public static StoredOutput of(ResultSet row) throws SQLException {
        return new StoredOutput(
                row.getLong(1),
                row.getInt(2),
                row.getLong(3),
                row.getLong(4),
                row.getLong(5),
                row.getInt(6),
                row.getInt(7),
                row.getBoolean(8),
                row.getBoolean(9),
                row.getBigDecimal(10).toBigIntegerExact());
    }

    public RowKey key() {
        return new RowKey(position, index);
    }
}
