package dev.kedge.schema;

import static dev.kedge.schema.jooq.Tables.CHAIN;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.Timeline;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.jooq.DSLContext;
import org.jooq.Record;
import org.jspecify.annotations.Nullable;

/**
 * The network that an index holds, and where on it the index starts.
 *
 * @param startHash the block that it was started after; never changes
 * @param baseHash the block before its first; another than {@code startHash} only if a fork undid that one
 * @param baseSlot unknown when block files started the index mid-chain
 * @param genesisChecked false after an upgrade, until the network's genesis files have been read again
 * @param matchDigest of its {@link MatchedKeys}; null for a full index
 */
public record Origin(
        Network network,
        Hash startHash,
        Hash baseHash,
        @Nullable Long baseSlot,
        boolean genesisChecked,
        @Nullable Hash matchDigest) {

    public static Origin after(Network network, Hash hash, @Nullable Long slot) {
        return new Origin(network, hash, hash, slot, true, null);
    }

    public Origin matching(MatchedKeys keys) {
        return new Origin(network, startHash, baseHash, baseSlot, genesisChecked, keys.digest());
    }

    /** Whether the index keeps the transactions of some keys alone. */
    public boolean matched() {
        return matchDigest != null;
    }

    /** Refuses other keys than those that it was started with: it would lack their past. With none given, it keeps its own. */
    public void require(MatchedKeys wanted) {
        if (!wanted.isEverything() && !Objects.equals(wanted.digest(), matchDigest)) {
            throw new KedgeException(
                    (matched()
                                    ? "This index was started with other keys to match"
                                    : "This index was started without --match, and keeps every transaction")
                            + ". Nothing was changed. Leave out --match and --match-file to go on with it as it is, or index these keys into an empty --data-dir or --db-url.");
        }
    }

    /** Whether the index starts mid-chain. */
    public boolean partial() {
        return !startHash.equals(network.genesisHash());
    }

    /** Refuses to act on this index as if it held another network. */
    public void require(Network wanted) {
        // The magic and k follow from the genesis hash, even where the stored ones were taken from Shelley's file.
        if (!network.name().equals(wanted.name())
                || !network.genesisHash().equals(wanted.genesisHash())
                || !network.timeline().equals(wanted.timeline())
                || network.addressNetworkId() != wanted.addressNetworkId()) {
            String other = network.name().equals(wanted.name())
                    ? "another network of that name (genesis " + wanted.genesisHash() + ")"
                    : wanted.name();
            throw new KedgeException("This index holds " + network.name() + ", not " + other
                    + ". Nothing was changed. Give each network a --data-dir or --db-url of its own.");
        }
    }

    /** Empty until the first blocks are written. */
    public static Optional<Origin> read(DSLContext sql) {
        // An older version's row is read too, to check its network before anything is changed.
        return sql.fetchOptional("SELECT * FROM chain").map(Origin::of);
    }

    public void insert(DSLContext sql) {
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
                .set(CHAIN.START_HASH, startHash.bytes())
                .set(CHAIN.BASE_HASH, baseHash.bytes())
                .set(CHAIN.BASE_SLOT, baseSlot)
                .set(CHAIN.GENESIS_CHECKED, genesisChecked)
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
        byte[] digest = row.field(CHAIN.MATCH_DIGEST) == null ? null : row.get(CHAIN.MATCH_DIGEST);
        return new Origin(
                network,
                new Hash(row.get(CHAIN.START_HASH)),
                new Hash(row.get(CHAIN.BASE_HASH)),
                row.get(CHAIN.BASE_SLOT),
                row.field(CHAIN.GENESIS_CHECKED) != null && row.get(CHAIN.GENESIS_CHECKED),
                digest == null ? null : new Hash(digest));
    }
}
