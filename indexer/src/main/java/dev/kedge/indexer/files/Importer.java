package dev.kedge.indexer.files;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Failures;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.block.UnknownEraException;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.store.blocks.StoredChain;
import dev.kedge.store.decoded.BadBlockException;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.write.HeaderGap;
import dev.kedge.store.write.IndexWriter;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Indexes files of blocks, from wherever the index stands. */
public final class Importer {
    private static final Logger LOG = LoggerFactory.getLogger(Importer.class);

    /** When this much is still to be imported, a short index goes faster if it is not served until the end. */
    private static final long LONG_WAY_BYTES = 256 << 20;

    /** Hears of each commit. */
    public interface Progress {
        default void started(long bytesInAll) {}

        void committed(Header tip, long bytesRead);

        /** No more blocks follow. */
        default void finished() {}
    }

    /** What one import added. */
    public record Result(long blocks, long transactions, ChainLink tip) {}

    private final IndexWriter writer;
    private final Network network;
    private final Progress progress;
    private final long batchBytes;
    private long blocks;
    private long transactions;

    public Importer(IndexWriter writer, Network network, Progress progress, long batchBytes) {
        this.writer = writer;
        this.network = network;
        this.progress = progress;
        this.batchBytes = batchBytes;
    }

    /**
     * Indexes what the files hold beyond the tip.
     *
     * @param genesis asked for only if the index is empty
     * @param partial whether an empty index may start mid-chain
     */
    public Result run(ImportFiles files, Supplier<Genesis> genesis, boolean partial) throws InterruptedException {
        Optional<ChainLink> stored = writer.read(StoredChain::tip);
        HeaderGap gap = writer.headerGap();
        long firstWanted = gap.firstSlot().orElse(stored.map(ChainLink::slot).orElse(0L));
        try (FileBlocks source = new FileBlocks(from(firstWanted, files.inChainOrder(network)), network)) {
            try {
                Block first =
                        stored.isPresent() ? firstAfter(stored.get(), source, gap) : start(source, genesis, partial);
                if (first != null) {
                    copy(source, first);
                }
            } catch (DatabaseException e) {
                throw e;
            } catch (KedgeException e) {
                throw afterKeepingTheRest(e);
            } finally {
                progress.finished();
            }
        }
        writer.pruner().finish();
        writer.firstSync().end();
        return new Result(blocks, transactions, writer.tip());
    }

    /** Refuses files that cannot start an index, before a database is made for them. */
    public static void checkStart(ImportFiles files, Network network, boolean partial) {
        try (FileBlocks source = new FileBlocks(files.inChainOrder(network), network)) {
            firstBlock(source, network, partial);
        }
    }

    // A chunk that ends before the slot need not be opened. The last is, to see that it is of this chain.
    private List<BlockFile> from(long slot, List<BlockFile> files) {
        long firstChunk = slot / BlockFile.chunkSlots(network);
        int from = 0;
        while (from < files.size() - 1 && files.get(from).chunk().orElse(firstChunk) < firstChunk) {
            from++;
        }
        return files.subList(from, files.size());
    }

    private Block start(FileBlocks source, Supplier<Genesis> genesis, boolean partial) {
        Block first = firstBlock(source, network, partial);
        if (followsGenesis(first, network)) {
            writer.startAtGenesis(genesis.get(), true);
        } else {
            writer.startAfter(network, requireNonNull(first.header().previous()), null, true);
        }
        return first;
    }

    private static Block firstBlock(FileBlocks source, Network network, boolean partial) {
        Block first = source.next();
        if (first == null) {
            throw new KedgeException(source.file() + " holds no whole block. Give files that do.");
        }
        if (!partial && !followsGenesis(first, network)) {
            throw new KedgeException(source.file() + " starts at height "
                    + first.header().height() + ", not at the genesis of " + network.name()
                    + ". Add the earlier files, check --network, or pass --partial to start the index mid-chain.");
        }
        return first;
    }

    private static boolean followsGenesis(Block block, Network network) {
        Hash previous = block.header().previous();
        return previous == null || previous.equals(network.genesisHash());
    }

    /** Passes over what is indexed already. */
    private @Nullable Block firstAfter(ChainLink tip, FileBlocks source, HeaderGap gap) {
        Header passed = null;
        Block block = source.next();
        for (;
                block != null
                        && !tip.isParentOf(block.header())
                        && (tip.slot() == null || !tip.isBefore(block.header()));
                block = source.next()) {
            passed = block.header();
            gap.offer(block);
        }
        gap.store();
        if (block == null && passed != null) {
            Hash last = passed.hash();
            if (writer.read(chain -> chain.find(last)).isEmpty()) {
                throw new KedgeException(
                        source.file() + " ends with block " + last + " at slot " + passed.slot()
                                + ", which is not in the index and does not follow its tip, " + tip
                                + ". It is from another fork or network, or from before the index starts: import it into another --data-dir.");
            }
        }
        return block;
    }

    private void copy(FileBlocks source, Block first) throws InterruptedException {
        if (source.bytesInAll() > LONG_WAY_BYTES) {
            writer.firstSync().restartIfShort();
        }
        progress.started(source.bytesInAll());
        try (ReadAhead ahead = new ReadAhead(source, first, writer.tip(), writer.keys(), batchBytes)) {
            ReadAhead.Step step;
            do {
                step = ahead.take();
                append(step);
                writer.pruner().catchUp();
                if (!step.blocks().isEmpty()) {
                    progress.committed(
                            step.blocks().get(step.blocks().size() - 1).header(), step.bytesRead());
                }
            } while (!step.last());
            Failures.rethrow(step.failure());
        }
    }

    private void append(ReadAhead.Step step) {
        try {
            writer.appendWhileGood(step.blocks());
        } catch (BadBlockException e) {
            throw new KedgeException(
                    "In " + step.files().get(e.placeIn(step.blocks())) + ", " + e.getMessage()
                            + ". Check that the files are from " + network.name() + ".",
                    e);
        }
        for (DecodedBlock block : step.blocks()) {
            blocks += block.header().boundary() ? 0 : 1;
            transactions += block.transactionCount();
        }
    }

    /** Leaves what was indexed fit to serve, unless it is the start of a first sync that can go on. */
    private KedgeException afterKeepingTheRest(KedgeException failure) {
        progress.finished();
        if (writer.origin().isEmpty()) {
            return failure;
        }
        if (blocks > 0) {
            LOG.warn("Stopping early: {}", failure.getMessage());
        }
        if (failure.getCause() instanceof UnknownEraException unknownEra) {
            writer.report().fault(String.valueOf(unknownEra.getMessage()));
            writer.firstSync().end();
        } else {
            writer.firstSync().endUnlessFarToGo();
        }
        return new KedgeException(
                failure.getMessage() + " The index is kept up to " + writer.tip() + "."
                        + (writer.firstSync().isUnderWay()
                                ? " Its first sync goes on with the next `import` or `run`; to serve it as it is, run `kedge upgrade`."
                                : ""),
                failure);
    }
}
