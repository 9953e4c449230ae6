package dev.kedge.store.upgrade;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.block.Production;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.blocks.StoredBlocks;
import dev.kedge.store.decoded.BadBlockException;
import dev.kedge.store.decoded.Batch;
import dev.kedge.store.decoded.BlockTotal;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.StoredCbor;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads whole blocks back from the record, and decodes them on every core. Byron's boundary blocks are left out. */
record RecordedBlocks(Connection connection, MatchedKeys keys, long batchBytes) {
    private static final int BLOCKS_AT_ONCE = 1_000;

    /** Decoded, a block can take two hundred times its size. */
    private static final long BYTES_AT_ONCE =
            Math.min(4 << 20, Runtime.getRuntime().maxMemory() / 2048);

    private static final String BLOCKS = """
            SELECT era, hash, previous, slot, height, size, fees, output, tx_count,
                (SELECT issuer FROM block_header WHERE block_header.slot = block_with_totals.slot)
            FROM block_with_totals WHERE slot > ? AND slot <= ? ORDER BY slot LIMIT\s""" + BLOCKS_AT_ONCE;

    private record Listed(
            Header header,
            @Nullable Production production,
            int size,
            int transactionCount,
            @Nullable BlockTotal total) {}

    /**
     * The next batch of blocks up to a slot, read in one snapshot. It is empty if there are none, or if a rollback has undone the
     * block that they should follow.
     *
     * @param previous null for the start of the index
     */
    List<DecodedBlock> after(@Nullable Point previous, long lastSlot) {
        Batch batch = new Batch(batchBytes);
        Sessions.sql(connection).transaction(snapshot -> {
            Sql.of(Sessions.ONE_SNAPSHOT).execute(connection);
            if (previous == null
                    || new StoredBlocks(snapshot.dsl())
                            .withHash(previous.hash())
                            .isPresent()) {
                fill(batch, previous == null ? Long.MIN_VALUE : previous.slot(), lastSlot);
            }
        });
        return batch.blocks();
    }

    /** The bytes of the stored transactions of these slots, by position. */
    static NavigableMap<Long, byte[]> transactions(Connection connection, long firstSlot, long lastSlot) {
        NavigableMap<Long, byte[]> stored = new TreeMap<>();
        Sql.of(
                        "SELECT position, " + StoredCbor.COLUMNS + " FROM tx_cbor WHERE position BETWEEN ? AND ?",
                        Position.firstOf(firstSlot),
                        Position.lastOf(lastSlot))
                .forEachInBinary(connection, 0, row -> stored.put(row.getLong(1), StoredCbor.read(row, 2)));
        return stored;
    }

    private void fill(Batch batch, long afterSlot, long lastSlot) {
        for (long done = afterSlot; done < lastSlot && !batch.isFull(); ) {
            List<Listed> listed = Sql.of(BLOCKS, done, lastSlot).fetch(connection, RecordedBlocks::listed);
            done = listed.isEmpty()
                    ? lastSlot
                    : listed.get(listed.size() - 1).header().slot();
            for (int from = 0, to = 0; from < listed.size() && !batch.isFull(); from = to) {
                for (long bytes = 0; to < listed.size() && bytes < Math.min(BYTES_AT_ONCE, batchBytes); to++) {
                    bytes += listed.get(to).size();
                }
                decode(listed.subList(from, to)).forEach(batch::add);
            }
        }
    }

    private List<DecodedBlock> decode(List<Listed> blocks) {
        NavigableMap<Long, byte[]> stored = transactions(
                connection,
                blocks.get(0).header().slot(),
                blocks.get(blocks.size() - 1).header().slot());
        return blocks.parallelStream().map(block -> decode(block, stored)).toList();
    }

    private DecodedBlock decode(Listed block, NavigableMap<Long, byte[]> stored) {
        long slot = block.header().slot();
        SortedMap<Integer, Transaction> byIndex = new TreeMap<>();
        stored.subMap(Position.firstOf(slot), Position.firstOf(slot + 1))
                .forEach((position, cbor) -> byIndex.put(
                        Position.index(position), slot == Point.GENESIS_SLOT ? fund(cbor) : Transaction.decode(cbor)));
        // Genesis can have other funds than the record says.
        if (keys.isEverything()
                && slot != Point.GENESIS_SLOT
                && byIndex.headMap(block.transactionCount()).size() != block.transactionCount()) {
            throw new BadBlockException(block.header(), "one of its transactions is not stored");
        }
        return DecodedBlock.ofStored(block.header(), block.production(), byIndex, keys, block.total());
    }

    /** A genesis fund has the hash of its address, and not that of its bytes. */
    private static Transaction fund(byte[] cbor) {
        return Transaction.decode(
                cbor,
                Hash.of(Transaction.decode(cbor).outputs().get(0).address().bytes()));
    }

    private static Listed listed(ResultSet row) throws SQLException {
        byte[] previous = row.getBytes(3);
        byte[] issuer = row.getBytes(10);
        BigDecimal fees = row.getBigDecimal(7);
        BigDecimal output = row.getBigDecimal(8);
        return new Listed(
                new Header(
                        Era.ofNumber(row.getInt(1)),
                        new Hash(row.getBytes(2)),
                        previous == null ? null : new Hash(previous),
                        row.getLong(4),
                        row.getLong(5),
                        false,
                        OptionalLong.empty()),
                issuer == null ? null : new Production(new Credential(issuer), null, null, 0, 0, null),
                row.getInt(6),
                row.getInt(9),
                output == null
                        ? null
                        : new BlockTotal(fees == null ? null : fees.toBigIntegerExact(), output.toBigIntegerExact()));
    }
}
