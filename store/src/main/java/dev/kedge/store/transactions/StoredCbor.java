package dev.kedge.store.transactions;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads transactions' bytes out of tx_cbor. A row has them either as they are, or as one zstd frame that names its dictionary. */
public final class StoredCbor {
    /** What {@link #read} needs of a row. */
    public static final String COLUMNS = "cbor, zstd";

    // One pass over the sorted positions shares the index's pages, where a join would descend it for each.
    private static final String SOME =
            "SELECT position, " + COLUMNS + " FROM tx_cbor WHERE position = ANY(?::bigint[])";

    /** Some of the bytes of the transaction at a position. */
    public record Part(long position, int start, int length) {}

    private StoredCbor() {}

    /** From a row that has the {@link #COLUMNS}, starting at this one. */
    public static byte[] read(ResultSet row, int column) throws SQLException {
        byte[] plain = row.getBytes(column);
        return plain != null
                ? plain
                : ZstdFrames.decompress(
                        row.getBytes(column + 1), row.getStatement().getConnection());
    }

    /** The bytes of each part, in the same order. Their transactions must be stored. */
    public static List<byte[]> parts(Connection connection, List<Part> parts) throws SQLException {
        Map<Long, List<Integer>> placesByPosition = IntStream.range(0, parts.size())
                .boxed()
                .collect(Collectors.groupingBy(place -> parts.get(place).position()));
        byte[][] cut = new byte[parts.size()][];
        try (PreparedStatement query = connection.prepareStatement(SOME)) {
            query.setObject(
                    1,
                    placesByPosition.keySet().stream()
                            .mapToLong(Long::longValue)
                            .toArray());
            try (ResultSet row = query.executeQuery()) {
                while (row.next()) {
                    byte[] cbor = read(row, 2);
                    for (int place : requireNonNull(placesByPosition.get(row.getLong(1)))) {
                        Part part = parts.get(place);
                        cut[place] = Arrays.copyOfRange(cbor, part.start(), part.start() + part.length());
                    }
                }
            }
        }
        return List.of(cut);
    }
}
