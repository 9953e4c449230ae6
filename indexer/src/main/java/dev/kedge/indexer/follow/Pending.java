package dev.kedge.indexer.follow;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.node.PeerException;
import dev.kedge.store.decoded.BadBlockException;
import dev.kedge.store.decoded.Batch;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.write.IndexWriter;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a node has sent that is not committed yet: blocks, and the rollback that must come before them.
 *
 * <p>A rollback waits here until the blocks that replace it make a chain at least as high, and is committed with them. So
 * a node that is behind, or a link that drops, undoes nothing, and a reader never sees the chain shrink.
 */
final class Pending {
    private final IndexWriter writer;
    private final FollowSettings settings;
    private final FollowLog log;
    private Batch batch;
    /** The block that the batch follows: the stored tip, or one below it. */
    private ChainLink base;
    /** A relay announces nearly every new block while its own tip is still the one before, and only then validates it. */
    private @Nullable Header unvalidated;

    Pending(IndexWriter writer, FollowSettings settings, FollowLog log) {
        this.writer = writer;
        this.settings = settings;
        this.log = log;
        this.batch = new Batch(settings.batchBytes());
        this.base = writer.tip();
    }

    void forward(DecodedBlock block, BlockRef node) {
        Header header = block.header();
        unvalidated = header.height() > node.height() ? header : null;
        head().objectionTo(header).ifPresent(objection -> {
            throw new BadBlockException(header, objection);
        });
        // The points offered are sparse, so a node may first send blocks that are stored already.
        if (batch.blocks().isEmpty()
                && undoes()
                && writer.read(chain -> chain.find(header.hash())).isPresent()) {
            base = ChainLink.of(header);
        } else {
            batch.add(block);
        }
    }

    void backward(Point point, BlockRef node) {
        int kept = batch.blocks().stream()
                        .map(block -> block.header().point())
                        .toList()
                        .indexOf(point)
                + 1;
        if (kept == 0) {
            base = writer.read(chain -> chain.find(point).or(() -> chain.beforeStart(point)))
                    .orElseThrow(() -> new PeerException("rolled back to " + point + ", which it never sent"));
        }
        batch.keepFirst(kept);
        // At a fork, the relay's tip is as high as the block that it drops. A lower tip means that it found the block
        // invalid.
        if (unvalidated != null
                && node.height() < unvalidated.height()
                && undoes()
                && unvalidated.hash().equals(writer.tip().hash())) {
            withdraw(unvalidated);
        }
    }

    /** It was never on a chain, so nothing need replace it. */
    private void withdraw(Header invalid) {
        ChainLink parent = base.isParentOf(invalid)
                ? base
                : writer.read(chain -> chain.below(1)).orElseThrow();
        writer.rollBackTo(parent);
        log.rolledBack(1, parent, parent);
    }

    boolean isFull() {
        return batch.isFull();
    }

    /** Whether the last block received is the node's tip, or close enough for single commits to keep up. */
    boolean isWithin(int blocks, BlockRef node) {
        Long height = head().height();
        return height == null ? head().hash().equals(node.point().hash()) : height + blocks >= node.height();
    }

    /** Writes what may be written. */
    void commit(BlockRef node) {
        List<DecodedBlock> blocks = batch.blocks();
        if (blocks.isEmpty() || (undoes() && !replacesTip(node))) {
            return;
        }
        ChainLink fork = base;
        ChainLink head = head();
        long depth = undoes() ? writer.read(chain -> chain.depthOf(fork)) : 0;
        settings.requireWithinK(depth);
        batch = new Batch(settings.batchBytes());

        if (undoes()) {
            writer.switchTo(fork, depth, blocks);
            log.rolledBack(depth, fork, head);
        } else {
            writer.appendWhileGood(blocks);
        }
        base = head;
        log.committed(blocks, node);
    }

    private boolean replacesTip(BlockRef node) {
        long stored = Objects.requireNonNullElse(writer.tip().height(), Point.GENESIS_SLOT);
        if (requireNonNull(head().height()) >= stored) {
            return true;
        }
        // A fork too long for one batch: a full batch of it has checked out, and the node's word covers the rest.
        if (batch.isFull() && node.height() < stored) {
            throw new PeerException("has moved to a shorter chain than the index's. Nothing was undone");
        }
        return batch.isFull();
    }

    private boolean undoes() {
        return !base.hash().equals(writer.tip().hash());
    }

    private ChainLink head() {
        List<DecodedBlock> blocks = batch.blocks();
        return blocks.isEmpty()
                ? base
                : ChainLink.of(blocks.get(blocks.size() - 1).header());
    }
}
