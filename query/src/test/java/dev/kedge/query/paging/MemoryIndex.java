package dev.kedge.query.paging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.query.coverage.Coverage;
import dev.kedge.query.cursor.ShortPoint;
import dev.kedge.query.view.BlockStatus;
import dev.kedge.query.view.Blocks;
import dev.kedge.query.view.ChainView;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** One instance's view of a tree of forks. Like the store, it knows of a dead block only if it held that block once. */
final class MemoryIndex implements ChainView, Coverage.Contents {
    private final Link start;
    private final Map<Hash, Link> everHeld = new HashMap<>();
    private List<Link> chain = List.of();

    MemoryIndex(Link tip) {
        this(Link.GENESIS, tip);
    }

    /** It holds the blocks after {@code start}, and genesis if that is the start. */
    MemoryIndex(Link start, Link tip) {
        this.start = start;
        moveTo(tip);
    }

    void moveTo(Link tip) {
        chain = tip.chain().stream()
                .filter(link -> start.parent() == null
                        || link.ref().slot() > start.ref().slot())
                .toList();
        chain.forEach(link -> everHeld.put(link.ref().hash(), link));
    }

    List<Link> upTo(BlockRef until) {
        assertThat(blockAt(until.slot()))
                .as("a list is read only as of a block on the chain")
                .contains(until);
        return chain.stream().filter(link -> link.ref().slot() <= until.slot()).toList();
    }

    @Override
    public Origin origin() {
        return Origin.after(Link.NETWORK, start.ref().hash(), start.ref().slot());
    }

    @Override
    public Coverage coverage() {
        return new Coverage(origin(), MatchedKeys.EVERYTHING, this);
    }

    @Override
    public BlockRef tip() {
        return chain.get(chain.size() - 1).ref();
    }

    @Override
    public BlockRef tipAtArrival() {
        return tip();
    }

    @Override
    public Optional<BlockRef> blockAt(long slot) {
        return first(block -> block.slot() == slot);
    }

    @Override
    public BlockRef ancestor(BlockRef block, int depth) {
        return nearestByHeight(block.height() - depth);
    }

    @Override
    public BlockRef remember(BlockRef block) {
        return block;
    }

    /** A transaction's hash is that of the name of one of its items. */
    @Override
    public Optional<Long> positionOfAnchor(Hash tx, BlockRef named) {
        return chain.stream()
                .flatMap(link -> link.items().stream())
                .filter(item -> Hash.of(item.name().getBytes(UTF_8)).equals(tx))
                .map(item -> item.key().position())
                .findFirst();
    }

    @Override
    public long firstSlot() {
        return chain.get(0).ref().slot();
    }

    @Override
    public boolean hasHoldingsAt(BlockRef block) {
        throw new AssertionError("Paging has no use for holdings");
    }

    @Override
    public Set<Hash> matchedAmong(Collection<Hash> transactions) {
        throw new AssertionError("A full index need not look transactions up");
    }

    @Override
    public Optional<String> ledgerFault() {
        return Optional.empty();
    }

    @Override
    public List<AssetId> assetsOf(List<Fingerprint> fingerprints) {
        return List.of();
    }

    @Override
    public Blocks blocks() {
        return new Blocks() {
            @Override
            public Optional<BlockRef> tip() {
                return last(block -> true);
            }

            @Override
            public Optional<BlockRef> oldest() {
                return first(block -> true);
            }

            @Override
            public Optional<BlockRef> withHash(Hash hash) {
                return first(block -> block.hash().equals(hash));
            }

            @Override
            public Optional<BlockRef> beforeBoundary(Hash hash) {
                return Optional.empty();
            }

            @Override
            public Optional<BlockRef> atSlot(long slot) {
                return blockAt(slot);
            }

            @Override
            public Optional<BlockRef> atHeight(long height) {
                return first(block -> block.height() == height);
            }

            @Override
            public Optional<BlockRef> lastBySlot(long slot) {
                return last(block -> block.slot() <= slot);
            }

            @Override
            public Optional<BlockRef> firstBySlot(long slot) {
                return first(block -> block.slot() >= slot);
            }

            @Override
            public Optional<BlockRef> lastByHeight(long height) {
                return last(block -> block.height() <= height);
            }

            @Override
            public BlockStatus undone(Hash hash) {
                return statusOfDead(block -> block.hash().equals(hash));
            }

            @Override
            public BlockStatus undone(long slot, byte[] hashStart) {
                return statusOfDead(
                        block -> block.slot() == slot && new ShortPoint(slot, hashStart).names(block.hash()));
            }
        };
    }

    private BlockStatus statusOfDead(Predicate<BlockRef> named) {
        for (Link dead : everHeld.values()) {
            if (named.test(dead.ref())) {
                List<BlockRef> past = dead.chain().stream().map(Link::ref).toList();
                return new BlockStatus.Orphaned(last(past::contains).orElse(null));
            }
        }
        return new BlockStatus.Unseen();
    }

    private Optional<BlockRef> first(Predicate<BlockRef> test) {
        return chain.stream().map(Link::ref).filter(test).findFirst();
    }

    private Optional<BlockRef> last(Predicate<BlockRef> test) {
        return chain.stream().map(Link::ref).filter(test).reduce((earlier, later) -> later);
    }
}
