package dev.kedge.store.blocks;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Production;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.TxRow;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Who made a block, and what its transactions add up to.
 *
 * @param producer a pool; null for any other signer, and where the header is not stored
 * @param fees null where one follows from outputs older than the index.
 */
public record BlockSummary(
        @Nullable Credential producer, @Nullable BigInteger fees, BigInteger output) {
    // Before Babbage the genesis keys' delegates made blocks too, so there a signer must be known as a pool.
    private static final String QUERY = """
            SELECT slot, CASE WHEN era > 0 THEN issuer END, CASE WHEN output IS NULL THEN 0 ELSE fees END, coalesce(output, 0),
                   CASE WHEN era >= %d THEN true ELSE
                       EXISTS (SELECT FROM credential JOIN registration ON credential_id = id WHERE bytes = issuer AND log = 0 OFFSET 0)
                       OR EXISTS (SELECT FROM genesis_pool WHERE pool = issuer OFFSET 0) END
            FROM unnest(?::bigint[], ?::int[]) wanted(slot, era) LEFT JOIN block_header USING (slot) LEFT JOIN block_total USING (slot)""".formatted(Era.BABBAGE.number());
    private static final Map<PublicNetwork, Set<Credential>> GENESIS_DELEGATES = new ConcurrentHashMap<>();

    /** The summaries of these blocks, by slot. */
    public static Map<Long, BlockSummary> of(Snapshot snapshot, List<BlockRow> blocks) {
        return later(snapshot, blocks).get();
    }

    public static Supplier<Map<Long, BlockSummary>> later(Snapshot snapshot, List<BlockRow> blocks) {

        Sql query = Sql.of(
                QUERY,
                Sql.array(blocks, row -> row.block().slot()),
                blocks.stream().mapToInt(row -> row.era().number()).toArray());
        return snapshot.uncovered()
                .mapLater(
                        query,
                        row -> row.getLong(1),
                        row -> new BlockSummary(
                                producer(snapshot, row.getBytes(2), row.getBoolean(5)),
                                TxRow.whole(row.getBigDecimal(3)),
                                row.getBigDecimal(4).toBigIntegerExact()));
    }

    private static @Nullable Credential producer(Snapshot snapshot, byte @Nullable [] issuer, boolean knownAsPool) {
        if (issuer == null) {
            return null;
        }
        Credential signer = new Credential(issuer);
        return (knownAsPool || registeredBeforeTheIndex(snapshot, signer))
                        && !snapshot.scope().conceals(signer)
                ? signer
                : null;
    }

    private static boolean registeredBeforeTheIndex(Snapshot snapshot, Credential signer) {
        return !snapshot.coverage().hasWholePast()
                && PublicNetwork.withGenesis(snapshot.network().genesisHash())
                        .filter(network -> !GENESIS_DELEGATES
                                .computeIfAbsent(network, PublicNetwork::genesisDelegates)
                                .contains(signer))
                        .isPresent();
    }

    /** What the headers at these slots say, by slot. An index from the first format lacks some. */
    public static Supplier<Map<Long, Production>> productionsLater(Snapshot snapshot, List<Long> slots) {
        Sql query = Sql.of(
                "SELECT slot, issuer, vrf_key, operational_key, counter, body_size FROM block_header WHERE slot = ANY(?::bigint[])",
                Sql.array(slots));
        return snapshot.uncovered()
                .mapLater(
                        query,
                        row -> row.getLong(1),
                        row -> new Production(
                                new Credential(row.getBytes(2)),
                                row.getBytes(3),
                                row.getBytes(4),
                                row.getLong(5),
                                row.getLong(6),
                                null));
    }
}
