package dev.kedge.api.kupo;

import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.query.access.Scope;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code /patterns}: what the index keeps, in Kupo's terms. */
final class IndexedPatterns {
    private IndexedPatterns() {}

    /** Given a pattern, it lists only those that include it. */
    static Object answer(KupoCall call) {
        String text = call.pattern();
        OutputPattern asked = text == null ? null : PatternReader.read(text);
        return call.asOfTip((snapshot, tip) -> KupoAnswers.json(all(snapshot)
                .filter(own -> asked == null || includes(own, asked))
                .map(OutputPattern::text)
                .sorted()
                .toList()));
    }

    /** An asset is matched by its fingerprint, which tells its name only once it is minted. */
    private static Stream<OutputPattern> all(Snapshot snapshot) {
        MatchedKeys keys = snapshot.coverage().keys();
        if (keys.isEverything()) {
            return Stream.of(new OutputPattern.Any(true));
        }
        snapshot.coverage().requireNothing();
        Set<Bytes> shown = shownOf(
                snapshot,
                Stream.<Bytes>concat(
                                keys.addresses().stream(),
                                keys.hashes().stream().flatMap(hash -> credentials(hash).stream()))
                        .toList());
        return Stream.<Stream<? extends OutputPattern>>of(
                        keys.addresses().stream().filter(shown::contains).map(OutputPattern.ExactAddress::new),
                        keys.hashes().stream()
                                .filter(hash -> credentials(hash).stream().anyMatch(shown::contains)
                                        && credentials(hash).stream().noneMatch(snapshot.scope()::hidesScript))
                                .flatMap(hash -> ofHash(new PolicyId(hash), snapshot.scope())),
                        new VisibleRows(snapshot)
                                .among(AssetRow.find(snapshot, keys.assets())).stream()
                                        .map(row -> new OutputPattern.Holding(
                                                row.asset().policy(), row.asset())))
                .flatMap(patterns -> patterns);
    }

    /** An authorizer can only be asked about a key that a transaction has named, so under one the others are left out. */
    private static Set<Bytes> shownOf(Snapshot snapshot, List<Bytes> keys) {
        return snapshot.hasAuthorizer()
                ? Set.copyOf(new VisibleRows(snapshot).among(keys))
                : keys.stream()
                        .filter(key -> snapshot.scope()
                                .shows(
                                        key instanceof Address address
                                                ? address.credentials()
                                                : List.of((Credential) key)))
                        .collect(Collectors.toSet());
    }

    private static List<Credential> credentials(byte[] hash) {
        return List.of(Credential.key(hash), Credential.script(hash));
    }

    /** One hash is matched in either part of an address, and as a policy. */
    private static Stream<OutputPattern> ofHash(PolicyId hash, Scope scope) {
        return Stream.concat(
                Stream.of(new OutputPattern.Parts(hash.hex(), null), new OutputPattern.Parts(null, hash.hex())),
                scope.conceals(hash) ? Stream.empty() : Stream.of(new OutputPattern.Holding(hash, null)));
    }

    private static boolean includes(OutputPattern own, OutputPattern asked) {
        if (own instanceof OutputPattern.OfAddresses addresses && asked instanceof OutputPattern.ExactAddress exact) {
            return addresses.matches(exact.address());
        }
        if (own instanceof OutputPattern.Parts wide && asked instanceof OutputPattern.Parts narrow) {
            return (wide.payment() == null || wide.payment().equals(narrow.payment()))
                    && (wide.delegation() == null || wide.delegation().equals(narrow.delegation()));
        }
        if (own instanceof OutputPattern.Holding wide && asked instanceof OutputPattern.Holding narrow) {
            return wide.asset() == null ? wide.policy().equals(narrow.policy()) : wide.equals(narrow);
        }
        return own instanceof OutputPattern.Any;
    }
}
