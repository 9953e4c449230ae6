package dev.kedge.store.pool;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.query.access.Verdicts;
import dev.kedge.query.access.Viewer;
import dev.kedge.query.coverage.Coverage;
import dev.kedge.query.view.Blocks;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.blocks.StoredBlocks;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.KeyTable;
import dev.kedge.store.ledger.StoredFault;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.read.Lookup;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.Statements;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.GoneTransactions;
import dev.kedge.store.transactions.TxPositions;
import java.sql.Connection;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A snapshot on a request's {@link Trips}, which remembers what it has looked up. */
final class LeasedSnapshot implements Snapshot, Coverage.Contents {

    private final Trips trips;
    private final Edition edition;
    private final IndexVersion version;
    private final BlockRef tipAtArrival;
    private final Viewer viewer;
    private final Verdicts verdicts;
    private final Coverage coverage;
    private final Leaves leaves = new Leaves(this);
    private final Lookup.Memory memory = new Lookup.Memory();
    private final Map<Long, BlockRef> blocksBySlot = new HashMap<>();

    /** @param earlier the snapshot of the same request's last try */
    LeasedSnapshot(
            Trips trips, Edition edition, IndexVersion version, Viewer viewer, @Nullable LeasedSnapshot earlier) {

        this.trips = trips;
        this.edition = edition;
        this.version = version;
        this.viewer = viewer;
        coverage = new Coverage(edition.origin(), edition.keys(), this);
        verdicts = earlier == null ? new Verdicts(viewer) : earlier.verdicts;
        remember(version.tip());
        tipAtArrival = earlier == null
                ? version.tip()
                : blockAt(earlier.tipAtArrival.slot())
                        .filter(earlier.tipAtArrival::equals)
                        .orElse(version.tip());
    }

    @Override
    public Coverage coverage() {
        return coverage;
    }

    @Override
    public Connection connection() {
        coverage.requireAsked();
        return trips.connection();
    }

    @Override
    public <T> Supplier<List<T>> later(Sql statement, Sql.RowReader<T> reader) {
        coverage.requireAsked();
        return trips.later(statement, reader);
    }

    @Override
    public void confirm() {
        trips.confirm();
    }

    @Override
    public Lookup.Memory memory() {
        return memory;
    }

    @Override
    public Statements uncovered() {
        return trips;
    }

    @Override
    public Leaves leaves() {
        return leaves;
    }

    @Override
    public Viewer viewer() {
        return viewer;
    }

    @Override
    public boolean hasAuthorizer() {
        return viewer.authorizer() != null;
    }

    /** No connection is held meanwhile. If the version is the same afterwards, so is every row. */
    @Override
    public List<Boolean> authorize(String list, List<?> items) {
        return verdicts.on(list, items, trips::releaseDuring);
    }

    @Override
    public Map<Bytes, Long> ids(Collection<? extends Bytes> keys) {
        coverage.requireAsked();
        return KeyTable.ids(this, keys);
    }

    @Override
    public void expect(Collection<? extends Bytes> subjects) {
        KeyTable.expect(this, subjects);
    }

    @Override
    public boolean accepts(Address address) {
        return network().accepts(address)
                || !KeyTable.ids(this, List.of(address)).isEmpty();
    }

    @Override
    public Origin origin() {
        return edition.origin();
    }

    @Override
    public BlockRef tip() {
        return version.tip();
    }

    @Override
    public BlockRef tipAtArrival() {
        return tipAtArrival;
    }

    @Override
    public Blocks blocks() {
        return StoredBlocks.of(this);
    }

    @Override
    public Optional<BlockRef> blockAt(long slot) {
        return Optional.ofNullable(blocksBySlot.get(slot))
                .or(() -> BlockRow.at(this, slot).map(BlockRow::block));
    }

    @Override
    public void expectBlockAt(long slot) {
        if (!blocksBySlot.containsKey(slot)) {
            BlockRow.expect(this, List.of(slot));
        }
    }

    @Override
    public Optional<BlockRef> blockWith(Hash hash) {
        return blocksBySlot.values().stream()
                .filter(block -> block.hash().equals(hash))
                .findAny()
                .or(() -> blocks().withHash(hash));
    }

    @Override
    public BlockRef remember(BlockRef block) {
        blocksBySlot.put(block.slot(), block);
        return block;
    }

    // The cache's own loading would hold a lock during the query, and other requests would wait on it.
    @Override
    public BlockRef ancestor(BlockRef block, int depth) {
        Edition.Below question = new Edition.Below(block.hash(), depth);
        BlockRef ancestor = edition.ancestors().getIfPresent(question);
        if (ancestor == null) {
            ancestor = nearestByHeight(block.height() - depth);
            edition.ancestors().put(question, ancestor);
        }
        return ancestor;
    }

    /** It skips coverage, since a walk must hear of a rollback before it is refused. */
    @Override
    public Optional<Long> positionOfAnchor(Hash tx, BlockRef block) {
        Optional<Long> found = TxPositions.ofAnchor(this, tx)
                .or(() -> coverage.isPruned(block.slot())
                        ? GoneTransactions.positionIn(new Leaves(trips), block.slot(), tx)
                        : Optional.empty());
        if (found.isEmpty()) {
            coverage.requireKept(block.slot(), "The block of transaction " + tx);
            coverage.requireEverything("Transaction " + tx);
        }
        return found;
    }

    @Override
    public long firstSlot() {
        return blocks().oldest().orElseThrow().slot();
    }

    @Override
    public Optional<BlockRef> prunedTo() {
        return Optional.ofNullable(version.prunedTo());
    }

    @Override
    public boolean hasHoldingsAt(BlockRef block) {
        return version.holdings().slot() >= tip().slot() && version.holdings().horizon() <= block.slot();
    }

    @Override
    public Set<Hash> matchedAmong(Collection<Hash> transactions) {
        return TxPositions.withoutBystanders(trips, transactions);
    }

    /** The version does not fix the fault, so it and the ledger's rows are read in one transaction. */
    @Override
    public Optional<String> ledgerFault() {
        trips.beginTransaction();
        return StoredFault.reasonLater(trips).get();
    }

    @Override
    public List<AssetId> assetsOf(List<Fingerprint> fingerprints) {
        return AssetRow.find(new Leaves(trips), scope(), fingerprints).stream()
                .map(AssetRow::asset)
                .toList();
    }
}
