package dev.kedge.store.network;

import static dev.kedge.store.jooq.Tables.CHAIN;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.Timeline;
import java.time.Instant;
import java.util.Optional;
import org.jooq.DSLContext;
import org.jooq.Record;

/** The one row of the chain table. */
public final class StoredOrigin {
    private StoredOrigin() {}

    /** Empty until the first blocks are written. */
    public static Optional<Origin> read(DSLContext sql) {
        return read(sql, "SELECT * FROM chain");
    }

    /** Reads it with a query that gives the table's columns. */
    public static Optional<Origin> read(DSLContext sql, String query) {
        return sql.fetchOptional(query).map(StoredOrigin::of);
    }

    public static void insert(DSLContext sql, Origin origin) {
        Network network = origin.network();
        Hash matchDigest = origin.matchDigest();
        Timeline timeline = network.timeline();
        sql.insertInto(CHAIN)
                .set(CHAIN.GENESIS_HASH, network.genesisHash().bytes())
                .set(CHAIN.NETWORK, network.name())
                .set(CHAIN.MAGIC, network.magic())
                .set(CHAIN.ADDRESS_NETWORK_ID, (short) network.addressNetworkId())
                .set(CHAIN.SECURITY_PARAMETER, network.securityParameter())
                .set(CHAIN.START_MILLIS, timeline.start().toEpochMilli())
                .set(CHAIN.BYRON_SLOT_MILLIS, timeline.byronSlotMillis())
                .set(CHAIN.BYRON_EPOCH_LENGTH, timeline.byronEpochLength())
                .set(CHAIN.SHELLEY_EPOCH, timeline.shelleyEpoch())
                .set(CHAIN.SLOT_MILLIS, timeline.slotMillis())
                .set(CHAIN.EPOCH_LENGTH, timeline.epochLength())
                .set(CHAIN.STARTED_AFTER, origin.startHash().bytes())
                .set(CHAIN.BASE_HASH, origin.baseHash().bytes())
                .set(CHAIN.BASE_SLOT, origin.baseSlot())
                .set(CHAIN.GENESIS_CHECKED, origin.genesisChecked())
                .set(CHAIN.MATCH_DIGEST, matchDigest == null ? null : matchDigest.bytes())
                .execute();
    }

    private static Origin of(Record row) {
        Timeline timeline = new Timeline(
                Instant.ofEpochMilli(row.get(CHAIN.START_MILLIS)),
                row.get(CHAIN.BYRON_SLOT_MILLIS),
                row.get(CHAIN.BYRON_EPOCH_LENGTH),
                row.get(CHAIN.SHELLEY_EPOCH),
                row.get(CHAIN.SLOT_MILLIS),
                row.get(CHAIN.EPOCH_LENGTH));
        Network network = new Network(
                row.get(CHAIN.NETWORK),
                row.get(CHAIN.MAGIC),
                new Hash(row.get(CHAIN.GENESIS_HASH)),
                row.get(CHAIN.ADDRESS_NETWORK_ID),
                row.get(CHAIN.SECURITY_PARAMETER),
                timeline);
        byte[] digest = row.get(CHAIN.MATCH_DIGEST);
        return new Origin(
                network,
                new Hash(row.get(CHAIN.STARTED_AFTER)),
                new Hash(row.get(CHAIN.BASE_HASH)),
                row.get(CHAIN.BASE_SLOT),
                row.get(CHAIN.GENESIS_CHECKED),
                digest == null ? null : new Hash(digest));
    }
}
