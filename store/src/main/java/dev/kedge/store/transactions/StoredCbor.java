package dev.kedge.store.transactions;

import static java.util.Objects.requireNonNull;

import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.sql.Pipeline;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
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
    public record Part(long position, int start, int length) {
        public byte[] cutFrom(byte[] cbor) {
            Objects.checkFromIndexSize(start, length, cbor.length);
            return Arrays.copyOfRange(cbor, start, start + length);
        }
    }

    private StoredCbor() {}

    /** Reads a row that has the {@link #COLUMNS}, starting at this one. */
    public static byte[] read(ResultSet row, int column) throws SQLException {
        byte[] plain = row.getBytes(column);
        return plain != null
                ? plain
                : ZstdFrames.decompress(
                        row.getBytes(column + 1), row.getStatement().getConnection());
    }

    /** The bytes of each part, in the same order. Their transactions must be stored. */
    public static List<byte[]> parts(Connection connection, List<Part> parts) {
        return partsLater(Pipeline.of(connection), parts).get();
    }

    /** Its statement can travel with others. */
    public static Supplier<List<byte[]>> partsLater(Pipeline database, List<Part> parts) {
        if (parts.isEmpty()) {
            return List::of;
        }
        Map<Long, List<Integer>> placesByPosition = IntStream.range(0, parts.size())
                .boxed()
                .collect(Collectors.groupingBy(place -> parts.get(place).position()));
        byte[][] cut = new byte[parts.size()][];
        Supplier<List<Integer>> read = database.later(Sql.of(SOME, Sql.array(placesByPosition.keySet())), row -> {
            byte[] cbor = read(row, 2);
            for (int place : requireNonNull(placesByPosition.get(row.getLong(1)))) {
                cut[place] = parts.get(place).cutFrom(cbor);
            }
            return cbor.length;
        });
        return () -> {
            var unused = read.get();
            return List.of(cut);
        };
    }

    /** The bytes of each output, in the same order. */
    public static List<byte[]> outputs(Connection connection, List<StoredOutput> outputs) {
        return parts(
                connection,
                outputs.stream()
                        .map(output -> new Part(output.position(), output.cborStart(), output.cborLength()))
                        .toList());
    }
}
