package dev.kedge.store.read;

import static dev.kedge.store.jooq.Tables.BLOCK;
import static dev.kedge.store.jooq.Tables.TX;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.query.access.Scope;
import dev.kedge.query.access.Verdicts;
import dev.kedge.query.access.Viewer;
import dev.kedge.query.view.Blocks;
import dev.kedge.query.view.ChainView;
import dev.kedge.store.blocks.StoredBlocks;
import dev.kedge.store.holdings.HoldingWindow;
import dev.kedge.store.keys.KeyTable;
import dev.kedge.store.pool.Ancestors;
import dev.kedge.store.pool.IndexVersion;
import dev.kedge.store.pool.Lease;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.Table;
import org.jooq.exception.DataAccessException;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** The index as one request sees it, with the look-ups that most requests share. */
public final class Snapshot implements ChainView {
    /** A transaction's hash, and its block. */
    public record TxLocation(Hash tx, BlockRef block) {}

    /** The request has lost its snapshot: the tip moved while it was without a connection, or it must wait its turn. */
    public static final class StartAgain extends RuntimeException {
        public StartAgain() {
            super(null, null, false, false);
        }
    }

    private final Lease lease;
    private final Origin origin;
    private final IndexVersion version;
    private final Ancestors ancestors;
    private final BlockRef tipAtArrival;
    private final Viewer viewer;
    private final Verdicts verdicts;
    private final KeyCoverage coverage;
    private final Map<Long, BlockRef> blocksBySlot = new HashMap<>();

    /** @param earlier the snapshot of the same request's last try */
    public Snapshot(
            Lease lease,
            Origin origin,
            MatchedKeys keys,
            IndexVersion version,
            Ancestors ancestors,
            Viewer viewer,
            @Nullable Snapshot earlier) {
        this.ancestors = ancestors;
        this.lease = lease;
        this.origin = origin;
        this.version = version;
        this.viewer = viewer;
        coverage = new KeyCoverage(lease, keys, viewer.scope());
        verdicts = earlier == null ? new Verdicts(viewer) : earlier.verdicts;
        remember(version.tip());
        tipAtArrival = earlier == null
                ? version.tip()
                : blockAt(earlier.tipAtArrival.slot())
                        .filter(earlier.tipAtArrival::equals)
                        .orElse(version.tip());
    }

    /** A request must say here what it is about before it reads any more than blocks. */
    public KeyCoverage coverage() {
        return coverage;
    }

    public DSLContext sql() {
        coverage.check();
        return sqlWithoutCoverage();
    }

    public <T> List<T> fetch(Sql statement, Sql.RowReader<T> reader) {
        coverage.check();
        return fetchWithoutCoverage(statement, reader);
    }

    /** For what every index has whole: blocks, epochs and its own state. */
    public DSLContext sqlWithoutCoverage() {
        return Sessions.sql(lease.connection());
    }

    /** Likewise. */
    public <T> List<T> fetchWithoutCoverage(Sql statement, Sql.RowReader<T> reader) {
        return statement.fetch(lease.connection(), reader);
    }

    public Scope scope() {
        return viewer.scope();
    }

    public boolean hasAuthorizer() {
        return viewer.authorizer() != null;
    }

    /**
     * The authorizer's verdict on each item. No connection is held meanwhile. If the version is the same afterwards, so is every
     * row, and the request goes on; if not, it starts again and keeps the verdicts.
     */
    public List<Boolean> authorize(String list, List<?> items) {
        return verdicts.on(list, items, call -> {
            lease.releaseDuring(call);
            if (!IndexVersion.read(lease.connection()).equals(Optional.of(version))) {
                throw new StartAgain();
            }
        });
    }

    @Override
    public Origin origin() {
        return origin;
    }

    /** Whether the holding tables can answer as of this block. */
    public boolean knowsHoldingsAt(BlockRef block) {
        HoldingWindow window = version.holdings();
        return window.slot() >= tip().slot() && window.horizon() <= block.slot();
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
        return new StoredBlocks(sqlWithoutCoverage());
    }

    @Override
    public Optional<BlockRef> blockAt(long slot) {
        return Optional.ofNullable(blocksBySlot.get(slot))
                .or(() -> blocks().atSlot(slot).map(this::remember));
    }

    @Override
    public BlockRef ancestor(BlockRef block, int depth) {
        return ancestors.of(this, block, depth);
    }

    /** Whether a filter may name the address. The chain has some with another network's marks, such as early pools' reward accounts. */
    public boolean accepts(Address address) {
        return network().accepts(address) || !storedIds(List.of(address)).isEmpty();
    }

    @Override
    public BlockRef remember(BlockRef block) {
        blocksBySlot.put(block.slot(), block);
        return block;
    }

    /** Keys that the chain has never named are left out, and so are those that the scope conceals. */
    public Map<Bytes, Long> ids(Collection<? extends Bytes> keys) {
        coverage.check();
        return storedIds(keys);
    }

    private Map<Bytes, Long> storedIds(Collection<? extends Bytes> keys) {
        List<? extends Bytes> open =
                keys.stream().filter(key -> !scope().conceals(key)).toList();
        try {
            return KeyTable.ids(lease.connection(), open);
        } catch (SQLException e) {
            throw new DataAccessException("Cannot look up keys", e);
        }
    }

    /** It skips coverage, since a walk must hear of a rollback before it is refused. */
    @Override
    public OptionalLong positionOfAnchor(Hash tx) {
        List<Long> found = fetchWithoutCoverage(
                Sql.of("SELECT position FROM tx WHERE hash = ?", (Object) tx.bytes()), row -> row.getLong(1));
        if (found.isEmpty()) {
            coverage.requireEverything("Transaction " + tx);
        }
        return found.stream().mapToLong(Long::longValue).findFirst();
    }

    public OptionalLong positionOf(Hash tx) {
        return positionsOf(List.of(tx)).values().stream()
                .mapToLong(Long::longValue)
                .findFirst();
    }

    public Map<Hash, Long> positionsOf(Collection<Hash> transactions) {
        return sql().select(TX.HASH, TX.POSITION)
                .from(matching(TX, TX.HASH, transactions))
                .fetchMap(row -> new Hash(row.value1()), row -> row.value2());
    }

    public Map<Long, Hash> hashesAt(Collection<Long> positions) {
        Map<Long, Hash> hashes = new HashMap<>();
        fetch(
                        Sql.of("SELECT position, hash FROM tx WHERE position = ANY(?::bigint[])", Sql.array(positions)),
                        row -> Map.entry(row.getLong(1), new Hash(row.getBytes(2))))
                .forEach(found -> hashes.put(found.getKey(), found.getValue()));
        return hashes;
    }

    /** With one query, for {@link #blockAt} to answer from. */
    public void rememberBlocksAt(Collection<Long> slots) {
        fetchWithoutCoverage(
                        Sql.of(
                                "SELECT hash, slot, height FROM block WHERE slot = ANY(?::bigint[])",
                                Sql.array(Set.copyOf(slots))),
                        IndexVersion::block)
                .forEach(this::remember);
    }

    public Map<Long, TxLocation> locations(Collection<Long> positions) {
        if (positions.isEmpty()) {
            return Map.of();
        }
        return sql().select(TX.POSITION, TX.HASH, BLOCK.HASH, BLOCK.SLOT, BLOCK.HEIGHT)
                .from(TX)
                .join(BLOCK)
                .on(BLOCK.SLOT.eq(Sql.slotOf(TX.POSITION)))
                .where(among(TX.POSITION, positions))
                .fetchMap(
                        TX.POSITION, row -> new TxLocation(new Hash(row.value2()), remember(StoredBlocks.refOf(row))));
    }

    /** With the values as one array, so that the statement is the same for any number of them. */
    public static Condition among(Field<Long> column, Collection<Long> values) {
        return column.eq(DSL.any(DSL.val(values.toArray(Long[]::new))));
    }

    /** The rows with one of these values. It is a join because a hash index cannot search for an array. */
    public static Table<?> matching(Table<?> table, Field<byte[]> column, Collection<? extends Bytes> values) {
        byte[][] wanted = values.stream().map(Bytes::bytes).toArray(byte[][]::new);
        return DSL.unnest(DSL.val(wanted))
                .as("wanted", "value")
                .join(table)
                .on(column.eq(DSL.field(DSL.name("wanted", "value"), byte[].class)));
    }
}
