package dev.kedge.query.coverage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.query.scan.Range;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class CoverageTest {
    private static final Network NETWORK =
            new Network("memory", 42, hash(0), 0, 10, new Timeline(Instant.EPOCH, 1_000, 100, 0, 1_000, 100));
    private static final long FIRST_SLOT = 50;
    private static final Credential OURS = Credential.key(bytes(1, 28));
    private static final Credential STRANGER = Credential.key(bytes(2, 28));
    private static final AssetId OUR_ASSET = new AssetId(bytes(1, 30));
    private static final Hash OUR_TX = hash(1);

    private final Coverage full = coverage(NETWORK.genesisHash(), MatchedKeys.EVERYTHING);
    private final Coverage partial = coverage(hash(9), MatchedKeys.EVERYTHING);
    private final Coverage matched = coverage(NETWORK.genesisHash(), MatchedKeys.of(List.of(OURS)));

    @Test
    void aFullIndexHasNoGap() {
        full.requireAsked();
        full.requireWholePast();
        full.requireOneOf(List.of());
        full.requireTransactions(List.of(hash(2)));
        assertThat(full.gapIn(Range.ALL)).isEmpty();
        assertThat(full.find("It", Optional::empty)).isEmpty();
    }

    @Test
    void aPartialIndexLacksThePastAndRangesThatStartBeforeIt() {
        assertGap(partial::requireWholePast, Gap.Kind.STARTS_MID_CHAIN, "This index starts mid-chain");
        assertThat(partial.gapIn(Range.ofSlots(FIRST_SLOT - 1, 99))).isPresent();
        assertThat(partial.gapIn(Range.ofSlots(FIRST_SLOT, 99))).isEmpty();
        assertThat(partial.lacks("An input").kind()).isEqualTo(Gap.Kind.STARTS_MID_CHAIN);
    }

    @Test
    void aMatchedIndexLetsNothingBeReadUntilARequestHasNamedCoveredSubjects() {
        assertNotMatched(matched::requireAsked, "What this asks for");
        assertNotMatched(() -> matched.require(List.of(OURS, STRANGER)), "Credential " + STRANGER.hashHex());
        assertNotMatched(matched::requireAsked, "What this asks for");
        matched.require(List.of(OURS));
        matched.requireAsked();
        assertNotMatched(() -> matched.requireEverything("The list"), "The list");
    }

    @Test
    void oneCoveredFilterIsEnoughButAFilterThatWasNotGivenIsNone() {
        assertThat(matched.coversOneOf(List.of(List.of(STRANGER), List.of(OURS))))
                .isTrue();
        assertNotMatched(() -> matched.requireOneOf(List.of(List.of(), List.of(STRANGER))), "Credential");
        assertNotMatched(() -> matched.requireOneOf(List.of(List.of())), "A list with no filter");
    }

    @Test
    void aFingerprintIsCoveredOnceAStoredAssetTellsItsPolicy() {
        matched.require(List.of(new Fingerprint(OUR_ASSET.fingerprint().bytes())));
        Fingerprint unseen =
                new Fingerprint(new AssetId(bytes(1, 31)).fingerprint().bytes());
        assertNotMatched(() -> matched.require(List.of(unseen)), "Asset " + unseen);
    }

    @Test
    void aMatchedIndexCannotSayThatSomethingDoesNotExist() {
        assertThat(matched.find("The datum", () -> Optional.of(7))).contains(7);
        assertNotMatched(() -> matched.find("The datum", Optional::empty), "The datum");
        assertNotMatched(() -> matched.requireTransactions(List.of(OUR_TX, hash(2))), "Transaction " + hash(2));
    }

    private static void assertNotMatched(Runnable request, String start) {
        assertGap(request, Gap.Kind.NOT_MATCHED, start);
    }

    private static void assertGap(Runnable request, Gap.Kind kind, String start) {
        assertThatThrownBy(request::run)
                .hasMessageStartingWith(start)
                .isInstanceOfSatisfying(Gap.class, gap -> assertThat(gap.kind()).isEqualTo(kind));
    }

    private static Coverage coverage(Hash start, MatchedKeys keys) {
        return new Coverage(Origin.after(NETWORK, start, null).matching(keys), keys, new Coverage.Contents() {
            @Override
            public long firstSlot() {
                return FIRST_SLOT;
            }

            @Override
            public boolean hasHoldingsAt(BlockRef block) {
                return block.slot() >= FIRST_SLOT;
            }

            @Override
            public Set<Hash> matchedAmong(Collection<Hash> transactions) {
                return transactions.stream().filter(OUR_TX::equals).collect(Collectors.toSet());
            }

            @Override
            public Optional<String> ledgerFault() {
                return Optional.empty();
            }

            @Override
            public List<AssetId> assetsOf(List<Fingerprint> fingerprints) {
                return fingerprints.contains(OUR_ASSET.fingerprint()) ? List.of(OUR_ASSET) : List.of();
            }
        });
    }

    private static Hash hash(int seed) {
        return new Hash(bytes(seed, Hash.SIZE));
    }

    private static byte[] bytes(int value, int length) {
        byte[] bytes = new byte[length];
        Arrays.fill(bytes, (byte) value);
        return bytes;
    }
}
