package dev.kedge.store.batch;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.decoded.BadBlockException;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.keys.KeyIds;
import dev.kedge.store.outputs.TransactionMatcher;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sessions;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jooq.DSLContext;

/**
 * Consecutive transactions that are written in one database transaction.
 *
 * @param partial whether inputs may come from before the index starts
 * @param keys only the outputs that they match are stored, so only those are found as inputs
 * @param blocks those that hold the transactions; none where the transactions are stored already
 */
public record IndexBatch(
        Connection connection,
        KeyIds ids,
        boolean partial,
        MatchedKeys keys,
        List<DecodedBlock> blocks,
        List<PlacedTx> transactions) {
    public interface RowConsumer {
        void accept(ResultSet row) throws SQLException;
    }

    public static IndexBatch ofBlocks(
            Connection connection, KeyIds ids, boolean partial, TransactionMatcher matcher, List<DecodedBlock> blocks)
            throws SQLException {
        MatchedKeys keys = matcher.keys();
        List<PlacedTx> transactions = new ArrayList<>();
        for (DecodedBlock block : blocks) {
            if (block.transactionCount() > Position.MAX_INDEX) {
                throw new BadBlockException(block.header(), "it has more than " + Position.MAX_INDEX + " transactions");
            }
            if (keys.isEverything() != (block.skim() == null)) {
                throw new IllegalArgumentException("The block was not decoded for this index's keys");
            }
            int index = 0;
            for (DecodedTx decoded : block.transactions()) {
                transactions.add(new PlacedTx(Position.of(block.header().slot(), index++), decoded));
            }
        }
        return new IndexBatch(
                connection,
                ids,
                partial,
                keys,
                blocks,
                keys.isEverything() ? transactions : matcher.keptOf(connection, blocks));
    }

    public IndexBatch only(Predicate<PlacedTx> wanted) {
        return new IndexBatch(
                connection,
                ids,
                partial,
                keys,
                blocks,
                transactions.stream().filter(wanted).toList());
    }

    /** Makes {@link #ids} right for every key that its transactions name. */
    public IndexBatch withIds() throws SQLException {
        ids.load(connection, transactions);
        return this;
    }

    /** Writes one index's rows. */
    public void write(ChainIndex index) throws SQLException {
        for (CopyRows table : index.prepare(this).make()) {
            table.send(connection);
        }
    }

    public DSLContext sql() {
        return Sessions.sql(connection);
    }

    /** Runs a statement whose one parameter is an array of these values, unless there are none. JDBC sends it in binary. */
    public void lookUp(String statement, Collection<? extends Bytes> values, RowConsumer consumer) throws SQLException {
        if (values.isEmpty()) {
            return;
        }
        try (PreparedStatement query = connection.prepareStatement(statement)) {
            query.setObject(1, values.stream().map(Bytes::bytes).toArray(byte[][]::new));
            try (ResultSet rows = query.executeQuery()) {
                while (rows.next()) {
                    consumer.accept(rows);
                }
            }
        }
    }

    /** The ids that these keys had before the batch, each once. */
    public Long[] knownIds(Function<PlacedTx, Stream<? extends Bytes>> keys) {
        return transactions.stream()
                .flatMap(keys)
                .map(ids::find)
                .filter(id -> id != KeyIds.NONE)
                .distinct()
                .toArray(Long[]::new);
    }

    public long firstPosition() {
        return transactions.get(0).position();
    }

    public long lastPosition() {
        return transactions.get(transactions.size() - 1).position();
    }

    /** The failure for a transaction that cannot be part of the chain. */
    public KedgeException refuse(PlacedTx placed, String why) {
        return blocks.stream()
                .map(DecodedBlock::header)
                .filter(header -> !header.boundary() && header.slot() == Position.slot(placed.position()))
                .<KedgeException>map(header -> new BadBlockException(header, why))
                .findFirst()
                .orElseGet(() -> new KedgeException(
                        "The stored transaction " + placed.tx().hash() + " does not fit: " + why + "."));
    }
}
