package dev.kedge.store.transactions;

import static dev.kedge.store.jooq.Tables.TX_DICTIONARY;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdDictTrainer;
import com.github.luben.zstd.ZstdException;
import dev.kedge.store.batch.IndexBatch;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;

/** Learns the dictionaries that transactions are compressed with. What is common on a chain changes, so it does that now and again. */
record Dictionaries(IndexBatch batch) {
    private static final int DICTIONARY_BYTES = 110 << 10;
    private static final int SAMPLE_BYTES = 8 << 20;
    private static final int MOST_SAMPLES = 20_000;

    /** With less to compress, a dictionary would cost more than it saves. */
    private static final long FIRST_AT_BYTES = 1 << 20;

    /** Until then, the next is due when the table has grown sixteenfold. */
    private static final long LONGEST_USE_BYTES = 1 << 30;

    private static final String NEWEST = """
            SELECT EXISTS (SELECT FROM upgraded_index WHERE compress_from > now()), pg_relation_size('tx_cbor'),
                   coalesce(id, 0), coalesce(table_bytes, 0)
            FROM (SELECT) always LEFT JOIN (SELECT id, table_bytes FROM tx_dictionary ORDER BY table_bytes DESC LIMIT 1) newest ON true""";

    /** What to compress the batch with. Empty while an upgraded index stores its transactions as they are. */
    Optional<ZstdFrames> forBatch() throws SQLException {
        var newest = batch.sql().fetchSingle(NEWEST);
        if (newest.get(0, Boolean.class)) {
            return Optional.empty();
        }
        long tableBytes = newest.get(1, Long.class)
                + batch.transactions().stream()
                        .mapToLong(placed -> placed.tx().cbor().length)
                        .sum();
        long learntAt = newest.get(3, Long.class);
        boolean due = tableBytes >= Math.max(FIRST_AT_BYTES, Math.min(16 * learntAt, learntAt + LONGEST_USE_BYTES));
        return Optional.of(ZstdFrames.with(due ? learn(tableBytes) : newest.get(2, Long.class), batch.connection()));
    }

    /** Returns its id. A dictionary is never changed or undone: frames name it, and readers keep it. */
    private long learn(long tableBytes) throws SQLException {
        byte[] dictionary = train();
        long id = dictionary.length == 0 ? ZstdFrames.NO_DICTIONARY : Zstd.getDictIdFromDict(dictionary);
        batch.sql()
                .insertInto(TX_DICTIONARY, TX_DICTIONARY.ID, TX_DICTIONARY.TABLE_BYTES, TX_DICTIONARY.BYTES)
                .values(id, tableBytes, dictionary)
                .onConflict(TX_DICTIONARY.ID)
                .doUpdate()
                .set(TX_DICTIONARY.TABLE_BYTES, tableBytes)
                .execute();
        return id;
    }

    /** On the latest transactions. Empty if they are too few to learn from. */
    private byte[] train() throws SQLException {
        ZstdDictTrainer trainer = new ZstdDictTrainer(SAMPLE_BYTES, DICTIONARY_BYTES);
        boolean hasRoom = true;
        for (int i = batch.transactions().size() - 1; hasRoom && i >= 0; i--) {
            hasRoom = trainer.addSample(batch.transactions().get(i).tx().cbor());
        }
        try (PreparedStatement query = batch.connection()
                .prepareStatement("SELECT " + StoredCbor.COLUMNS + " FROM tx_cbor ORDER BY position DESC")) {
            query.setFetchSize(200);
            query.setMaxRows(MOST_SAMPLES);
            try (ResultSet row = query.executeQuery()) {
                while (hasRoom && row.next()) {
                    hasRoom = trainer.addSample(StoredCbor.read(row, 1));
                }
            }
        }
        try {
            return trainer.trainSamples();
        } catch (ZstdException tooFewSamples) {
            return new byte[0];
        }
    }
}
