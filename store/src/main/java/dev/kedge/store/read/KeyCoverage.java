package dev.kedge.store.read;

import static dev.kedge.store.jooq.Tables.ASSET;
import static dev.kedge.store.jooq.Tables.BYSTANDER;
import static dev.kedge.store.jooq.Tables.TX;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Scope;
import dev.kedge.store.pool.Lease;
import dev.kedge.store.sql.Sessions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jooq.impl.DSL;

/**
 * What a matched index can answer. Its tables look whole, and a question about a stranger would get a short answer from them. So
 * a {@link Snapshot} reads nothing but blocks until the request has said here what it is about, and that was found to be
 * covered. On a full index all of this passes at no cost.
 */
public final class KeyCoverage {
    private static final String REMEDY = " Ask about those, or ask an instance with a full index.";

    private final Lease lease;
    private final MatchedKeys keys;
    private final Scope scope;
    private boolean established;

    KeyCoverage(Lease lease, MatchedKeys keys, Scope scope) {
        this.lease = lease;
        this.keys = keys;
        this.scope = scope;
        established = keys.isEverything();
    }

    /** The words start a sentence. */
    public static Problem notIndexed(String what) {
        return new Problem(
                Problem.Code.NOT_INDEXED,
                what
                        + " is not indexed: this index keeps only the transactions of the keys that it was started with (--match)."
                        + REMEDY);
    }

    public MatchedKeys keys() {
        return keys;
    }

    /** For an answer that lies wholly in the transactions of these addresses, credentials, policies or assets. None is no refusal. */
    public void require(Collection<? extends Bytes> subjects) {
        firstUncovered(subjects).ifPresent(key -> {
            throw notIndexed(named(key));
        });
        established = true;
    }

    /** For rows that meet all of these filters, so that one which is covered will do. One with no keys was not given. */
    public void requireOneOf(List<? extends Collection<? extends Bytes>> filters) {
        if (!coversOneOf(filters)) {
            throw notIndexed(filters.stream()
                    .flatMap(filter -> firstUncovered(filter).stream())
                    .map(KeyCoverage::named)
                    .findFirst()
                    .orElse("A list with no filter by address, credential, policy or asset"));
        }
        established = true;
    }

    public boolean coversOneOf(List<? extends Collection<? extends Bytes>> filters) {
        return keys.isEverything()
                || filters.stream()
                        .anyMatch(filter ->
                                !filter.isEmpty() && firstUncovered(filter).isEmpty());
    }

    /** For an answer that lies wholly in these transactions. One that is unknown may be a stranger's. */
    public void requireTransactions(Collection<Hash> transactions) {
        if (!keys.isEverything()) {
            Set<Hash> kept = new HashSet<>(Sessions.sql(lease.connection())
                    .select(TX.HASH)
                    .from(Snapshot.matching(TX, TX.HASH, transactions))
                    .whereNotExists(DSL.selectFrom(BYSTANDER).where(BYSTANDER.POSITION.eq(TX.POSITION)))
                    .fetch(row -> new Hash(row.value1())));
            transactions.stream()
                    .filter(hash -> !kept.contains(hash))
                    .findFirst()
                    .ifPresent(hash -> {
                        throw notIndexed("Transaction " + hash);
                    });
        }
        established = true;
    }

    /** For an answer that strangers' transactions have a part in. The words start a sentence. */
    public void requireEverything(String what) {
        if (!keys.isEverything()) {
            throw notIndexed(what);
        }
    }

    /** For a thing that is exact if it is found at all, such as a datum by its hash. Only a full index can say that there is none. */
    public <T> Optional<T> find(String what, Supplier<Optional<T>> lookUp) {
        established = true;
        Optional<T> found = lookUp.get();
        if (found.isEmpty()) {
            requireEverything(what);
        }
        return found;
    }

    /** For an answer that tells what the index has, and claims nothing of what it lacks. */
    public void requireNothing() {
        established = true;
    }

    /** Before any read but that of blocks. */
    void check() {
        if (!established) {
            throw notIndexed("What this asks for");
        }
    }

    private Optional<Bytes> firstUncovered(Collection<? extends Bytes> subjects) {
        List<Bytes> open =
                subjects.stream().filter(key -> !keys.covers(key)).collect(Collectors.toCollection(ArrayList::new));
        open.removeAll(ofCoveredPolicies(
                open.stream().filter(Fingerprint.class::isInstance).toList()));
        return open.stream().findFirst();
    }

    /** Only a stored asset tells a fingerprint's policy. One that the scope hides must look like one that is not stored. */
    private Set<Bytes> ofCoveredPolicies(List<Bytes> fingerprints) {
        if (fingerprints.isEmpty()) {
            return Set.of();
        }
        return Sessions.sql(lease.connection())
                .select(ASSET.BYTES)
                .from(Snapshot.matching(ASSET, ASSET.FINGERPRINT, fingerprints))
                .fetch(row -> new AssetId(row.value1()))
                .stream()
                .filter(asset -> keys.covers(asset) && scope.shows(asset))
                .map(AssetId::fingerprint)
                .collect(Collectors.toSet());
    }

    private static String named(Bytes key) {
        if (key instanceof Address) {
            return "Address " + Problem.quote(key.toString());
        }
        if (key instanceof Credential credential) {
            return "Credential " + credential.hashHex();
        }
        return (key instanceof PolicyId ? "Policy " : "Asset ") + key;
    }
}
