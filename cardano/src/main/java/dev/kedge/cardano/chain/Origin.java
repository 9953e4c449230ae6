package dev.kedge.cardano.chain;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.network.Network;
import java.util.Objects;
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
}
