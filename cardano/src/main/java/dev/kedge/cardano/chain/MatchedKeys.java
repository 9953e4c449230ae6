package dev.kedge.cardano.chain;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.Mention;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Transaction;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The addresses, credentials, policies and assets whose transactions an index keeps. A key is covered if it is matched itself, an
 * address also if one of its credentials is, and an asset also if its policy is.
 *
 * <p>Callers write a key's hash, a script's and a policy alike, so one hash is matched as all three.
 */
public final class MatchedKeys {
    /** A full index has these keys, which cover everything. */
    public static final MatchedKeys EVERYTHING = new MatchedKeys(Set.of());

    /** One key as an index stores it. */
    public record Stored(short kind, byte[] bytes) {}

    private static final class BareHash extends Bytes {
        BareHash(byte[] bytes) {
            super(bytes);
        }
    }

    private static final short ADDRESS = 0;
    private static final short HASH = 1;
    private static final short ASSET = 2;

    private static final int PREFIX_BITS = 20;

    private final Set<Bytes> keys;
    /** How the hashes start. It turns nearly every stranger away before anything is allocated. */
    private final BitSet prefixes = new BitSet();

    private final boolean hasAssets;
    private final @Nullable Hash digest;

    private MatchedKeys(Set<Bytes> keys) {
        this.keys = keys;
        keys.stream().filter(BareHash.class::isInstance).forEach(hash -> prefixes.set(prefixAt(hash.bytes(), 0)));
        hasAssets = keys.stream().anyMatch(Fingerprint.class::isInstance);
        digest = keys.isEmpty() ? null : digestOf(keys);
    }

    /** Takes at least one key, in any order and with any repeats. A reward address stands for its credential. */
    public static MatchedKeys of(Collection<? extends Bytes> keys) {
        if (keys.isEmpty()) {
            throw new IllegalArgumentException("No key to match");
        }
        return new MatchedKeys(keys.stream().map(MatchedKeys::normalForm).collect(Collectors.toSet()));
    }

    /** Takes what {@link #stored} gave. None is everything. */
    public static MatchedKeys ofStored(List<Stored> keys) {
        return new MatchedKeys(
                keys.stream().map(key -> ofKind(key.kind(), key.bytes())).collect(Collectors.toSet()));
    }

    public List<Stored> stored() {
        return keys.stream().map(key -> new Stored(kindOf(key), key.bytes())).toList();
    }

    public boolean isEverything() {
        return digest == null;
    }

    public int size() {
        return keys.size();
    }

    public List<Address> addresses() {
        return all(Address.class);
    }

    /** Each is matched as a key's, a script's and a policy. */
    public List<byte[]> hashes() {
        return all(BareHash.class).stream().map(Bytes::bytes).toList();
    }

    public List<Fingerprint> assets() {
        return all(Fingerprint.class);
    }

    /** Equal sets of keys have equal digests, however they were written. A full index has null. */
    public @Nullable Hash digest() {
        return digest;
    }

    /** Whether every transaction that touches it is kept. A fingerprint by itself does not tell its policy. */
    public boolean covers(Bytes key) {
        if (isEverything()) {
            return true;
        }
        if (key instanceof Address address) {
            return keys.contains(address)
                    || ((mayHaveHash(address, 1) || mayHaveHash(address, 1 + Credential.HASH_SIZE))
                            && address.credentials().stream().anyMatch(this::covers));
        }
        if (key instanceof AssetId asset) {
            return hasHash(asset, 0) || (hasAssets && keys.contains(asset.fingerprint()));
        }
        if (key instanceof Fingerprint fingerprint && fingerprint.asset() != null) {
            return covers(fingerprint.asset());
        }
        return key instanceof Credential ? hasHash(key, 1) : keys.contains(normalForm(key));
    }

    /** Whether the index follows this output until it is spent. Any other is a stranger's. */
    public boolean matches(Output output) {
        return covers(output.address()) || coversAny(output.assets().keySet());
    }

    /** Whether a covered key is in the transaction itself. Whose its inputs are, only the index can tell. */
    public boolean areNamedBy(Transaction tx) {
        for (Output output : tx.produces()) {
            if (matches(output)) {
                return true;
            }
        }
        for (Output output : tx.unusedOutputs()) {
            if (covers(output.address())) {
                return true;
            }
        }
        for (Mention mention : tx.mentions()) {
            if (covers(mention.credential())) {
                return true;
            }
        }
        return coversAny(tx.mints().keySet()) || coversAny(tx.proposalPayees());
    }

    private <T> List<T> all(Class<T> kind) {
        return keys.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    private boolean coversAny(Collection<? extends Bytes> some) {
        for (Bytes key : some) {
            if (covers(key)) {
                return true;
            }
        }
        return false;
    }

    private boolean hasHash(Bytes key, int offset) {
        return mayHaveHash(key, offset)
                && keys.contains(new BareHash(Arrays.copyOfRange(key.bytes(), offset, offset + Credential.HASH_SIZE)));
    }

    private boolean mayHaveHash(Bytes key, int offset) {
        return key.bytes().length >= offset + Credential.HASH_SIZE && prefixes.get(prefixAt(key.bytes(), offset));
    }

    private static int prefixAt(byte[] bytes, int offset) {
        return ByteBuffer.wrap(bytes).getInt(offset) >>> (Integer.SIZE - PREFIX_BITS);
    }

    private static Bytes normalForm(Bytes key) {
        if (key instanceof Address address && address.isReward()) {
            return normalForm(requireNonNull(address.stake()));
        }
        if (key instanceof Credential credential) {
            return new BareHash(credential.hash());
        }
        if (key instanceof PolicyId) {
            return new BareHash(key.bytes());
        }
        return key instanceof AssetId asset ? asset.fingerprint() : key;
    }

    private static short kindOf(Bytes key) {
        if (key instanceof Address) {
            return ADDRESS;
        }
        return key instanceof BareHash ? HASH : ASSET;
    }

    private static Bytes ofKind(short kind, byte[] bytes) {
        return switch (kind) {
            case ADDRESS -> new Address(bytes);
            case HASH -> new BareHash(bytes);
            default -> new Fingerprint(bytes);
        };
    }

    private static Hash digestOf(Set<Bytes> keys) {
        Blake2b all = Blake2b.of(Hash.SIZE);
        keys.stream()
                .sorted(Comparator.comparing(MatchedKeys::kindOf).thenComparing(Comparator.naturalOrder()))
                .forEachOrdered(key ->
                        all.add(new CborWriter().number(kindOf(key)).bytes(key).toBytes()));
        return new Hash(all.finish());
    }
}
