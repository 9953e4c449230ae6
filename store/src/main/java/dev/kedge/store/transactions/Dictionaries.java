package dev.kedge.store.transactions;

import static dev.kedge.store.jooq.Tables.TX_DICTIONARY;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdDictTrainer;
import com.github.luben.zstd.ZstdException;
import dev.kedge.store.batch.BlockBatch;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;

/** Learns the dictionaries that transactions are compressed with. What is common on a chain changes, so it does that now and again. */
record Dictionaries(BlockBatch batch) {
    private static final int DICTIONARY_BYTES = 110 << 10;
    private static final int SAMPLE_BYTES = 8 << 20;
    private static final int MOST_SAMPLES = 20_000;

    /** With less to compress, a dictionary would cost more than it saves. */
    private static final long FIRST_AT_BYTES = 1 << 20;

    /** The next dictionary is due when the table has grown by this much, or sixteenfold if that comes first. */
    private static final long LONGEST_USE_BYTES = 1 << 30;

    private static final String NEWEST = """
            SELECT coalesce(id, 0), coalesce(table_bytes, 0), pg_relation_size('tx_cbor')
            FROM (SELECT) always LEFT JOIN (SELECT id, table_bytes FROM tx_dictionary ORDER BY table_bytes DESC LIMIT 1) newest ON true""";
    private static final String LATEST_TRANSACTIONS =
            "SELECT " + StoredCbor.COLUMNS + " FROM tx_cbor ORDER BY position DESC LIMIT " + MOST_SAMPLES;

    /** The newest dictionary, and the size of tx_cbor when that was learnt and today. */
    private record Newest(long id, long learntAtBytes, long tableBytes) {}

    ZstdFrames forBatch() {
        Newest newest = Sql.of(NEWEST)
                .fetch(batch.connection(), row -> new Newest(row.getLong(1), row.getLong(2), row.getLong(3)))
                .get(0);
        long tableBytes = newest.tableBytes
                + batch.transactions().stream()
                        .mapToLong(placed -> placed.tx().cbor().length)
                        .sum();
        long dueAt =
                Math.max(FIRST_AT_BYTES, Math.min(16 * newest.learntAtBytes, newest.learntAtBytes + LONGEST_USE_BYTES));
        return ZstdFrames.with(tableBytes >= dueAt ? learn(tableBytes) : newest.id, batch.connection());
    }

    /** Returns its id. A dictionary is never changed or undone: frames name it, and readers keep it. */
    private long learn(long tableBytes) {
        byte[] dictionary = train();
        long id = dictionary.length == 0 ? ZstdFrames.NO_DICTIONARY : Zstd.getDictIdFromDict(dictionary);
        Sessions.sql(batch.connection())
                .insertInto(TX_DICTIONARY, TX_DICTIONARY.ID, TX_DICTIONARY.TABLE_BYTES, TX_DICTIONARY.BYTES)
                .values(id, tableBytes, dictionary)
                .onConflict(TX_DICTIONARY.ID)
                .doUpdate()
                .set(TX_DICTIONARY.TABLE_BYTES, tableBytes)
                .execute();
        return id;
    }

    /** Trains on the latest transactions. The result is empty if they are too few to learn from. */
    private byte[] train() {
        ZstdDictTrainer trainer = new ZstdDictTrainer(SAMPLE_BYTES, DICTIONARY_BYTES);
        boolean hasRoom = true;
        for (int i = batch.transactions().size() - 1; hasRoom && i >= 0; i--) {
            hasRoom = trainer.addSample(batch.transactions().get(i).tx().cbor());
        }
        if (hasRoom) {
            Sql.of(LATEST_TRANSACTIONS)
                    .forEachWhile(batch.connection(), 200, row -> trainer.addSample(StoredCbor.read(row, 1)));
        }
        try {
            return trainer.trainSamples();
        } catch (ZstdException tooFewSamples) {
            return new byte[0];
        }
    }
}
