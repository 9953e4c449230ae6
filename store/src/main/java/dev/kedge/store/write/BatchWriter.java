package dev.kedge.store.write;

import dev.kedge.cardano.Failures;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.sql.CopyRows;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Turns a batch of blocks into the rows of every index, and copies them in. A first sync and one block at the tip take the same path. */
public final class BatchWriter {
    private BatchWriter() {}

    public static void write(IndexBatch batch) throws SQLException {
        // The bytes are compressed while the server looks keys and inputs up, and it takes them while the other rows
        // are made.
        List<CompletableFuture<List<CopyRows>>> originals = start(Indexes.ORIGINALS, batch);
        List<CompletableFuture<List<CopyRows>>> derived = start(Indexes.DERIVED, batch.withIds());
        send(originals, batch.connection());
        send(derived, batch.connection());
    }

    /** For transactions whose blocks and bytes are stored already. */
    public static void writeDerived(IndexBatch batch) throws SQLException {
        send(start(Indexes.DERIVED, batch.withIds()), batch.connection());
    }

    /** Makes the rows of one index after the other, off this thread. */
    private static List<CompletableFuture<List<CopyRows>>> start(List<ChainIndex> indexes, IndexBatch batch)
            throws SQLException {
        CompletableFuture<List<CopyRows>> allPrepared = new CompletableFuture<>();
        CompletableFuture<List<CopyRows>> last = allPrepared;
        List<CompletableFuture<List<CopyRows>>> rows = new ArrayList<>();
        for (ChainIndex index : indexes) {
            ChainIndex.RowMaker maker = index.prepare(batch);
            last = last.thenApply(earlier -> maker.make());
            rows.add(last);
        }
        allPrepared.completeAsync(List::of);
        return rows;
    }

    private static void send(List<CompletableFuture<List<CopyRows>>> rows, Connection connection) throws SQLException {
        try {
            for (CompletableFuture<List<CopyRows>> ofIndex : rows) {
                for (CopyRows table : ofIndex.join()) {
                    table.send(connection);
                }
            }
        } catch (CompletionException e) {
            Failures.rethrow(Objects.requireNonNullElse(e.getCause(), e));
        }
    }
}
