package dev.kedge.simulator.chain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Vote;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SmallChainTest {
    private static final Replay CHAIN = new Replay(ChainShape.small(1)).extend(400);
    private static final List<Transaction> TRANSACTIONS = CHAIN.transactions();
    private static final Cast CAST = CHAIN.generator.cast();

    @Test
    void transactionsFailWithAndWithoutAReturnAndATotal() {
        List<Transaction> failed =
                TRANSACTIONS.stream().filter(tx -> !tx.valid()).toList();

        assertThat(failed.stream()
                        .map(tx -> List.of(tx.collateralReturn() == null, tx.totalCollateral() == null))
                        .distinct())
                .hasSize(4);
        assertThat(failed)
                .anyMatch(tx -> !tx.declaredMint().isEmpty())
                .anyMatch(tx -> !tx.certificates().isEmpty())
                .anyMatch(tx -> !tx.votes().isEmpty())
                .anyMatch(tx -> tx.inputs().containsAll(tx.collateral()));
    }

    @Test
    void everyConwayCertificateAppears() {
        Registry.check(CHAIN);
        List<Certificate> certificates =
                TRANSACTIONS.stream().flatMap(tx -> tx.certificates().stream()).toList();

        assertThat(certificates.stream().map(Certificate::kind).distinct())
                .containsExactlyInAnyOrder(0, 1, 2, 3, 4, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18);
        assertThat(certificates.stream()
                        .filter(certificate -> certificate.kind() == 9)
                        .map(certificate -> certificate.cbor().hex()))
                .as("abstain and no confidence")
                .anyMatch(hex -> hex.endsWith("8102"))
                .anyMatch(hex -> hex.endsWith("8103"));
        assertThat(certificates.stream().map(certificate -> certificate.named(Relation.DELEGATION_TARGET)))
                .containsAll(CAST.pools());
        assertThat(certificates.stream().map(certificate -> certificate.named(Relation.DREP_DELEGATION_TARGET)))
                .containsAll(CAST.dreps());
    }

    @Test
    void oneTransactionCanDelegateACredentialTwice() {
        assertThat(TRANSACTIONS).anyMatch(tx -> {
            List<Credential> delegators = tx.certificates().stream()
                    .map(certificate -> certificate.named(Relation.STAKE_DELEGATION))
                    .filter(Objects::nonNull)
                    .toList();
            return delegators.size() == 2 && delegators.get(0).equals(delegators.get(1));
        });
    }

    @Test
    void everyKindOfVoterVotes() {
        assertThat(TRANSACTIONS.stream()
                        .flatMap(tx -> tx.votes().stream())
                        .map(Vote::voterKind)
                        .distinct())
                .containsExactlyInAnyOrder(0, 1, 2, 3, 4);
    }

    @Test
    void assetsRecurUnderReadableAndOddNames() {
        Set<AssetId> assets = TRANSACTIONS.stream()
                .flatMap(tx -> tx.mints().keySet().stream())
                .collect(Collectors.toSet());

        assertThat(assets)
                .hasSizeLessThan(30)
                .anyMatch(asset -> asset.text() == null)
                .anyMatch(asset -> asset.name().length == 0);
        assertThat(assets.stream().map(AssetId::text).filter(Objects::nonNull))
                .anyMatch(name -> name.startsWith("<"))
                .anyMatch(name -> name.matches("[A-Za-z]+\\d"));
        assertThat(assets.stream().map(AssetId::policy)).hasSameElementsAs(CAST.policies());
    }

    @Test
    void nftsAreDescribedInBothVersionsAndAnewWhenMintedAgain() {
        Map<AssetId, Set<String>> descriptions = new HashMap<>();
        Set<Major> policyKeys = new HashSet<>();
        for (Transaction tx : TRANSACTIONS) {
            tx.nftEntries().forEach((asset, entry) -> {
                assertThat(tx.declaredMint()).containsEntry(asset, BigInteger.ONE);
                descriptions.computeIfAbsent(asset, first -> new HashSet<>()).add(entry.hex());
                policyKeys.add(tx.metadata().nftValue().reader().map().item().peek());
            });
        }

        assertThat(policyKeys).containsExactlyInAnyOrder(Major.TEXT, Major.BYTES);
        assertThat(descriptions.values()).anyMatch(versions -> versions.size() > 1);
        assertThat(TRANSACTIONS.stream()
                        .flatMap(tx -> tx.metadata().byLabel().keySet().stream())
                        .distinct())
                .hasSize(4);
    }

    @Test
    void outputsGoToEveryKindOfAddress() {
        List<Address> addresses =
                CHAIN.outputs().stream().map(Output::address).distinct().toList();

        assertThat(addresses)
                .containsAll(CAST.addresses())
                .allMatch(CHAIN.generator.genesis().network()::accepts);
        assertThat(addresses.stream().map(address -> (address.bytes()[0] & 0xff) >> 4))
                .contains(0, 1, 2, 6, 7, 8);
        assertThat(addresses.stream().filter(Address::isByron))
                .allMatch(address -> ByronAddress.of(address.bytes())
                        .orElseThrow()
                        .networkMagic()
                        .equals(OptionalLong.of(42)));
    }

    @Test
    void contractsUseDatumsReferencesAndSigners() {
        assertThat(CHAIN.outputs())
                .anyMatch(out -> out.datum() != null)
                .anyMatch(out -> out.declaredDatumHash() != null)
                .anyMatch(out -> out.script() != null);
        assertThat(TRANSACTIONS)
                .anyMatch(tx -> !tx.references().isEmpty())
                .anyMatch(tx -> !tx.requiredSigners().isEmpty())
                .anyMatch(tx -> tx.validFrom() != null);
    }

    @Test
    void sortKeysTieOrAreMissing() {
        assertThat(TRANSACTIONS.stream().map(Transaction::declaredFee).distinct())
                .hasSize(3);
        assertThat(TRANSACTIONS.stream().map(Transaction::ttl).distinct())
                .containsNull()
                .hasSizeLessThan(30);
        assertThat(CHAIN.outputs().stream().map(Output::lovelace).distinct())
                .hasSizeLessThan(CHAIN.outputs().size() / 2);
    }
}
