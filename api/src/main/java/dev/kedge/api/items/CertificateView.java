package dev.kedge.api.items;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.CertificateType;
import dev.kedge.cardano.tx.InstantRewards;
import dev.kedge.cardano.tx.PoolParameters;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.store.read.PageBytes;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.staking.CertificateRow;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

@Doc("A certificate. It has those of the optional fields that its type has.")
@JsonInclude(JsonInclude.Include.NON_NULL)
public record CertificateView(
        String tx,
        BlockReference block,
        @Doc("Its place in the transaction, from 0.") int index,
        @Doc("One of the values of the filter `type`.") String type,
        @Doc("Its number in the ledger's CDDL.") int kind,

        @Doc("The credentials in it, by role, as CBOR in hex.")
        Map<String, List<String>> credentials,

        @Doc("Who registers, deregisters or delegates.") @Nullable
        String stakeAddress,

        @Doc("The pool that it delegates to, registers or retires.") @Nullable
        String pool,

        @Doc("The DRep that it is about or delegates to: a CIP-129 id, abstain or no_confidence.") @Nullable
        String drep,

        @Doc("Where it states one, as Conway's do.") @Nullable @Quantity
        String deposit,

        @Doc("Where it states one, as Conway's do.") @Nullable @Quantity
        String refund,

        @Doc("At whose start the pool retires.") @Nullable BigInteger epoch,
        @Nullable AnchorView anchor,

        @Doc("A committee member's cold credential, by CIP-129.") @Nullable
        String committeeCold,

        @Doc("The credential that it authorizes to vote.") @Nullable
        String committeeHot,

        @JsonUnwrapped @Nullable PoolTerms poolTerms,
        @Nullable GenesisDelegation genesisDelegation,
        @Nullable Payout instantRewards,
        String cbor) {

    /** The terms in a pool's registration. */
    public record PoolTerms(
            String vrfKeyHash,
            @Quantity String pledge,
            @Quantity String cost,
            @Doc("A fraction, such as 3/100.") String margin,
            String rewardAddress,
            @Doc("Stake addresses.") List<String> owners,
            List<PoolParameters.PoolRelay> relays,
            @Nullable AnchorView metadata) {}

    @Doc("A genesis key hands its duties to another.")
    public record GenesisDelegation(
            @Nullable String genesisKeyHash,
            @Nullable String delegateKeyHash,
            @Nullable String vrfKeyHash) {}

    @Doc("Lovelace moved out of a pot.")
    public record Payout(
            @Doc("reserves or treasury.") String from,

            @Doc("From a stake address to a signed quantity.")
            Map<String, @Quantity String> rewards,

            @Nullable @Quantity String toOtherPot) {}

    /** Renders the rows, and stops early where they fill a page. */
    public static List<CertificateView> of(Snapshot snapshot, List<CertificateRow> rows) {
        // Each credential is spelt twice, and each time at twice its size.
        List<CertificateRow> first =
                PageBytes.first(rows, row -> 3L * row.slice().length());
        Iterator<Certificate> each = CertificateRow.certificates(snapshot, first);
        return TxLocation.withEach(
                snapshot, first, (row, place) -> of(snapshot, place, row.key().ordinal(), each.next()));
    }

    public static CertificateView of(Snapshot snapshot, TxLocation place, int index, Certificate certificate) {
        Credential staker = named(
                certificate,
                Relation.STAKE_REGISTRATION,
                Relation.STAKE_DEREGISTRATION,
                Relation.STAKE_DELEGATION,
                Relation.DREP_DELEGATION);
        BigInteger deposit = certificate.deposit();
        boolean refunds = certificate.type() == CertificateType.STAKE_DEREGISTRATION
                || certificate.type() == CertificateType.DREP_RETIREMENT;
        return new CertificateView(
                place.tx(),
                place.block(),
                index,
                certificate.type().toString(),
                certificate.kind(),
                byRole(certificate),
                staker == null ? null : Spellings.stakeAddress(snapshot, staker),
                Spellings.of(
                        named(certificate, Relation.DELEGATION_TARGET, Relation.POOL_OPERATOR),
                        CredentialSpelling.Role.POOL),
                Spellings.drep(
                        named(certificate, Relation.DREP_DELEGATION_TARGET, Relation.DREP_OPERATION),
                        certificate.stance()),
                deposit == null || refunds ? null : deposit.toString(),
                deposit == null || !refunds ? null : deposit.negate().toString(),
                certificate.retirementEpoch(),
                AnchorView.of(certificate.anchor()),
                Spellings.of(certificate.named(Relation.COMMITTEE), CredentialSpelling.Role.COMMITTEE_COLD),
                certificate.type() == CertificateType.COMMITTEE_HOT_AUTHORIZATION
                        ? Spellings.of(
                                certificate.mentions().get(1).credential(), CredentialSpelling.Role.COMMITTEE_HOT)
                        : null,
                poolTerms(snapshot, certificate),
                certificate.type() == CertificateType.GENESIS_DELEGATION
                        ? new GenesisDelegation(
                                Spellings.hex(certificate.bytesAt(1)),
                                Spellings.hex(certificate.bytesAt(2)),
                                Spellings.hex(certificate.bytesAt(3)))
                        : null,
                payout(snapshot, certificate.instantRewards()),
                certificate.cbor().hex());
    }

    private static @Nullable Credential named(Certificate certificate, Relation... roles) {
        return Arrays.stream(roles)
                .flatMap(role -> Stream.ofNullable(certificate.named(role)))
                .findFirst()
                .orElse(null);
    }

    private static Map<String, List<String>> byRole(Certificate certificate) {
        return certificate.mentions().stream()
                .collect(Collectors.groupingBy(
                        mention -> mention.relation().name().toLowerCase(Locale.ROOT),
                        LinkedHashMap::new,
                        Collectors.mapping(mention -> mention.credential().toString(), Collectors.toList())));
    }

    static @Nullable PoolTerms poolTerms(Snapshot snapshot, Certificate certificate) {
        PoolParameters pool = certificate.poolParameters();
        return pool == null
                ? null
                : new PoolTerms(
                        pool.vrfKeyHash().hex(),
                        pool.pledge().toString(),
                        pool.cost().toString(),
                        pool.margin().toString(),
                        String.valueOf(certificate.rewardAccount()),
                        certificate.mentions().stream()
                                .filter(mention -> mention.relation() == Relation.POOL_OWNER)
                                .map(owner -> Spellings.stakeAddress(snapshot, owner.credential()))
                                .toList(),
                        pool.relays(),
                        AnchorView.of(pool.metadata()));
    }

    private static @Nullable Payout payout(Snapshot snapshot, @Nullable InstantRewards move) {
        if (move == null) {
            return null;
        }
        Map<String, String> rewards = new LinkedHashMap<>();
        move.rewards()
                .forEach((staker, lovelace) ->
                        rewards.put(Spellings.stakeAddress(snapshot, staker), lovelace.toString()));
        return new Payout(move.fromTreasury() ? "treasury" : "reserves", rewards, Spellings.decimal(move.toOtherPot()));
    }
}
