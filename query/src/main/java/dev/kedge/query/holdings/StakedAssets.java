package dev.kedge.query.holdings;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.query.rows.AssetRow;
import dev.kedge.query.rows.Holders;
import dev.kedge.query.rows.Owners;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.snapshot.Snapshot;
import dev.kedge.query.snapshot.Sql;
import dev.kedge.schema.BlockRef;
import dev.kedge.schema.HoldingTable;
import dev.kedge.schema.Lifetime;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Looks up single assets of one account in the holding tables, without reading its other assets or its outputs. */
public final class StakedAssets {
    private static final String HELD =
            """
            FROM unnest(ARRAY[%d, %d]::smallint[]) wanted_role, unnest(nodes) wanted_node, LATERAL (
                SELECT place, quantity FROM holding WHERE owner_id = staker AND role = wanted_role AND node = wanted_node
                  AND since <= at_slot AND coalesce(until > at_slot, true) AND %%s) held""".formatted(HoldingTable.Role.STAKE_ALONE.number(), HoldingTable.Role.BOTH_PARTS.number());

    private static final String SOME_PLACES = "SELECT found.* FROM given, LATERAL (SELECT DISTINCT place "
            + HELD.formatted("place > '' LIMIT ?") + ") found";
    private static final String FIRST_OUTPUTS = """
            SELECT n, (SELECT sum(quantity) %s), first.position, first.index
            FROM given, unnest(?::bigint[], ?::bytea[]) WITH ORDINALITY wanted(id, wanted_place, n), LATERAL (
                SELECT listed.* FROM unnest(nodes) wanted_node, LATERAL (
                    SELECT position, index FROM holding_output
                    WHERE stake_id = staker AND key_id + 0 = id AND node = wanted_node AND position < (at_slot + 1) << 20
                      AND coalesce(until > at_slot, true)
                    ORDER BY position %%1$s, index %%1$s LIMIT 1) listed
                ORDER BY position %%1$s, index %%1$s LIMIT 1) first""".formatted(HELD.formatted("place = wanted_place OFFSET 0"));

    /** How much of an asset the account holds in all, and the oldest or the newest of its outputs that has some. */
    public record Held(AssetId asset, BigInteger quantity, RowKey output) {}

    private final Snapshot snapshot;
    private final Sql given;

    private StakedAssets(Snapshot snapshot, BlockRef until, long stakerId) {
        this.snapshot = snapshot;
        given = Sql.of(
                "WITH given(staker, nodes, at_slot) AS (SELECT ?::bigint, ?::bigint[], ?::bigint)",
                stakerId,
                Sql.array(Lifetime.nodesAt(until.slot(), snapshot.tip().slot())),
                until.slot());
    }

    /** Takes the one credential of the owners as a stake part. Empty where the tables cannot tell what the caller may see at this block. */
    public static Optional<StakedAssets> of(Snapshot snapshot, BlockRef until, Owners account) {
        return Holders.knowsOwnersAt(snapshot, until) && !OutputSum.judgesEachOutput(snapshot, account)
                ? account.ids(snapshot).stakes().stream().findFirst().map(id -> new StakedAssets(snapshot, until, id))
                : Optional.empty();
    }

    /** Every asset that it holds, unless those are more than this many. */
    public Optional<Collection<AssetId>> allUpTo(int most) {
        List<RowKey> places = snapshot.fetch(
                given.then(" ", Sql.of(SOME_PLACES, most + 1)), row -> FirstAppearances.keyIn(row.getBytes(1), 0));
        return places.size() > most
                ? Optional.empty()
                : Optional.of(FirstAppearances.assets(snapshot, places).values());
    }

    /** Those of these assets that it holds and the scope shows, each with its first output in this direction. */
    public List<Held> find(Collection<AssetId> assets, Direction direction) {
        List<AssetRow> rows = AssetRow.find(
                snapshot, assets.stream().map(AssetId::fingerprint).toList());
        Sql query = Sql.of(
                FIRST_OUTPUTS.formatted(direction == Direction.ASCENDING ? "ASC" : "DESC"),
                Sql.array(rows.stream().map(AssetRow::id).toList()),
                rows.stream().map(row -> HoldingPlace.part(row.key())).toArray(byte[][]::new));
        return snapshot.fetch(
                given.then(" ", query),
                row -> new Held(
                        rows.get(row.getInt(1) - 1).asset(),
                        row.getBigDecimal(2).toBigIntegerExact(),
                        new RowKey(row.getLong(3), row.getInt(4))));
    }
}
