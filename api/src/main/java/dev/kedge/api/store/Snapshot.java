package dev.kedge.api.store;

import static dev.kedge.schema.jooq.Tables.BLOCK;
import static dev.kedge.schema.jooq.Tables.TX;

import dev.kedge.api.http.BlockReference;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.network.Network;
import dev.kedge.schema.BlockRef;
import dev.kedge.schema.Blocks;
import dev.kedge.schema.KeyTable;
import dev.kedge.schema.Origin;
import dev.kedge.schema.Position;
import dev.kedge.schema.Sessions;
import java.sql.Connection;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.Table;
import org.jooq.impl.DSL;

/** The index as one request sees it, with the look-ups that most requests share. */
public final class Snapshot {
    /** A transaction's hash, and its block. */
    public record Place(Hash tx, BlockRef block) {}

    private final Connection connection;
    private final Origin origin;
    private final BlockRef tip;
    private final long deadline = System.nanoTime() + Snapshots.TIME_LIMIT.toNanos();
    private final Map<Long, BlockRef> blocksBySlot = new HashMap<>();
    private final Map<BlockRef, BlockReference> references = new HashMap<>();

    Snapshot(Connection connection, Origin origin, BlockRef tip) {
        this.connection = connection;
        this.origin = origin;
        this.tip = remember(tip);
    }

    public DSLContext sql() {
        return Sessions.sql(connection());
    }

    public <T> List<T> fetch(Sql statement, Sql.RowReader<T> reader) {
        return statement.fetch(connection(), reader);
    }

    public Origin origin() {
        return origin;
    }

    public Network network() {
        return origin.network();
    }

    public BlockRef tip() {
        return tip;
    }

    public Blocks blocks() {
        return new Blocks(sql());
    }

    public Optional<BlockRef> blockAt(long slot) {
        return Optional.ofNullable(blocksBySlot.get(slot))
                .or(() -> blocks().atSlot(slot).map(this::remember));
    }

    /** Saves a later {@link #blockAt} its query. */
    public BlockRef remember(BlockRef block) {
        blocksBySlot.put(block.slot(), block);
        return block;
    }

    public BlockReference reference(BlockRef block) {
        return references.computeIfAbsent(
                block, first -> BlockReference.of(block, network().timeline()));
    }

    /** Keys that the chain has never named are left out. */
    public Map<Bytes, Long> ids(Collection<? extends Bytes> keys) {
        return sql().connectionResult(connection -> KeyTable.ids(connection, keys));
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

    public Map<Long, BlockRef> blocksAt(Collection<Long> slots) {
        return fetch(
                        Sql.of(
                                "SELECT hash, slot, height FROM block WHERE slot = ANY(?::bigint[])",
                                Sql.array(Set.copyOf(slots))),
                        Head::block)
                .stream()
                .collect(Collectors.toMap(BlockRef::slot, this::remember));
    }

    public Map<Long, Place> places(Collection<Long> positions) {
        if (positions.isEmpty()) {
            return Map.of();
        }
        return sql().select(TX.POSITION, TX.HASH, BLOCK.HASH, BLOCK.SLOT, BLOCK.HEIGHT)
                .from(TX)
                .join(BLOCK)
                .on(BLOCK.SLOT.eq(Position.slot(TX.POSITION)))
                .where(among(TX.POSITION, positions))
                .fetchMap(TX.POSITION, row -> new Place(new Hash(row.value2()), remember(BlockRef.of(row))));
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

    /** A request of many statements ends at the same time limit as one long statement. */
    private Connection connection() {
        if (System.nanoTime() - deadline > 0) {
            throw Snapshots.timeout();
        }
        return connection;
    }
}
