package dev.kedge.store.write;

import dev.kedge.cardano.Failures;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.BlockBatch;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.decoded.BadBlockException;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.keys.KeyAssigner;
import dev.kedge.store.ledger.LedgerWriter;
import dev.kedge.store.outputs.InputResolver;
import dev.kedge.store.outputs.TransactionMatcher;
import dev.kedge.store.outputs.VoucherReturn;
import dev.kedge.store.sql.Rows;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes batches of blocks on one connection, in the caller's transaction. A first sync, a block at the tip and a replay take this one
 * path. It remembers ids and outputs between batches, so it must be dropped after a rollback or a failed transaction.
 *
 * <p>A batch goes through stages, each of which gives a value that does not change: its transactions are placed, their keys get ids,
 * their inputs are resolved, and the ledger and every derived index make their rows. The caller's thread talks to the server, while a second one does
 * the work that needs no database.
 */
public final class BatchWriter {
    private final Connection connection;
    private final boolean partial;
    private final MatchedKeys keys;
    private final TransactionMatcher matcher;
    private final VoucherReturn vouchers;
    private final @Nullable LedgerWriter ledger;
    private final KeyAssigner assigner = new KeyAssigner();

    /**
     * @param partial whether inputs may come from before the index starts
     * @param ledger on the same connection. It outlives this writer, and is used only by an index that has the whole chain.
     */
    public BatchWriter(Connection connection, boolean partial, MatchedKeys keys, LedgerWriter ledger) {
        this.ledger = partial || !keys.isEverything() ? null : ledger;
        this.connection = connection;
        this.partial = partial;
        this.keys = keys;
        matcher = new TransactionMatcher(keys);
        vouchers = new VoucherReturn(connection);
    }

    /** Appends blocks to the stored chain. */
    public void write(List<DecodedBlock> blocks) {
        write(Indexes.RECORD, blocks);
        Indexes.catchUp(connection);
    }

    /** Writes the derived tables alone, for blocks whose record is stored already. Later blocks may be stored too. */
    public void writeDerived(List<DecodedBlock> blocks) {
        write(List.of(), blocks);
        blocks.stream()
                .filter(block -> !block.header().boundary())
                .mapToLong(block -> block.header().slot())
                .max()
                .ifPresent(slot -> Indexes.catchUp(connection, slot));
    }

    /** The vouchers are taken from the stored outputs, so a batch is cut in two where Allegra begins. */
    private void write(List<ChainIndex<BlockBatch>> record, List<DecodedBlock> blocks) {
        OptionalInt allegra = vouchers.dueIn(blocks);
        int cut = allegra.orElse(0);
        if (cut > 0) {
            write(record, place(blocks.subList(0, cut)), false);
        }
        write(record, place(blocks.subList(cut, blocks.size())), allegra.isPresent());
    }

    private void write(List<ChainIndex<BlockBatch>> record, BlockBatch placed, boolean startsAllegra) {
        if (ledger != null && !placed.blocks().isEmpty()) {
            ledger.prepareFor(placed.blocks());
        }
        // A ledger that is loaded from the tables must still find the vouchers there.
        if (startsAllegra) {
            vouchers.returnAt(placed.blocks().get(0).header().slot());
        }
        ExecutorService background = Executors.newSingleThreadExecutor();
        try {
            // The bytes are compressed while the server looks keys and inputs up, and it takes them while those are
            // resolved.
            List<CompletableFuture<List<? extends Rows>>> recordRows = prepare(record, placed, background);
            Supplier<KeyAssigner.KeyedBatch> keyed = assigner.prepare(placed);
            InputResolver inputs = new InputResolver(placed, partial);
            boolean inFirstSync = Indexes.arePutOff(connection);
            CompletableFuture<IndexBatch> resolved =
                    CompletableFuture.supplyAsync(() -> inputs.resolve(keyed.get(), inFirstSync), background);
            send(recordRows);
            IndexBatch batch = resolved.join();
            List<CompletableFuture<List<? extends Rows>>> derivedRows = prepare(Indexes.DERIVED, batch, background);
            if (ledger != null) {
                ledger.write(batch);
            }
            send(derivedRows);
        } catch (CompletionException e) {
            Failures.rethrow(Objects.requireNonNullElse(e.getCause(), e));
        } finally {
            background.shutdownNow();
        }
    }

    private BlockBatch place(List<DecodedBlock> blocks) {
        List<PlacedTx> all = new ArrayList<>();
        for (DecodedBlock block : blocks) {
            if (block.transactionCount() > Position.MAX_INDEX) {
                throw new BadBlockException(block.header(), "it has more than " + Position.MAX_INDEX + " transactions");
            }
            if (keys.isEverything() != (block.skim() == null)) {
                throw new IllegalArgumentException("The block was not decoded for this index's keys");
            }
            int index = 0;
            for (DecodedTx decoded : block.transactions()) {
                all.add(new PlacedTx(Position.of(block.header().slot(), index++), decoded, false));
            }
        }
        return new BlockBatch(connection, keys, blocks, keys.isEverything() ? all : matcher.keptOf(connection, blocks));
    }

    private static <B> List<CompletableFuture<List<? extends Rows>>> prepare(
            List<ChainIndex<B>> indexes, B batch, Executor background) {
        return indexes.stream()
                .map(index ->
                        CompletableFuture.<List<? extends Rows>>supplyAsync(index.prepare(batch)::make, background))
                .toList();
    }

    private void send(List<CompletableFuture<List<? extends Rows>>> rows) {
        rows.forEach(ofIndex -> ofIndex.join().forEach(table -> table.send(connection)));
    }
}
