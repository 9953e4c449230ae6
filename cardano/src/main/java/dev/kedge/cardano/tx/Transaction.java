package dev.kedge.cardano.tx;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A transaction of any era. The components say what it declares; {@link #consumes()}, {@link #produces()} and
 * {@link #mints()} say what the ledger did, which differs when its scripts failed.
 *
 * @param cbor {@code [body, witnesses, valid, auxiliary data or null]} from the original bytes; in Byron
 *     {@code [transaction, witnesses]}
 * @param inputs in the order written, each once; so are {@code collateral} and {@code references}
 * @param declaredFee null in Byron, where the fee is whatever the outputs leave over
 * @param requiredSigners in the order written. Dijkstra calls them guards, and lets them be scripts.
 */
public record Transaction(
        Hash hash,
        byte[] cbor,
        boolean valid,
        List<OutputRef> inputs,
        List<OutputRef> collateral,
        List<OutputRef> references,
        List<Output> outputs,
        @Nullable Output collateralReturn,
        @Nullable BigInteger declaredFee,
        @Nullable BigInteger totalCollateral,
        @Nullable BigInteger validFrom,
        @Nullable BigInteger ttl,
        SortedMap<AssetId, BigInteger> declaredMint,
        List<Certificate> certificates,
        List<Withdrawal> withdrawals,
        List<Credential> requiredSigners,
        List<Vote> votes,
        List<Mention> witnesses,
        List<Span> witnessDatums,
        Metadata metadata,
        RareFields rareFields,
        @Nullable Span witnessSet,
        @Nullable Span auxiliaryData) {

    /** Joins the parts that a block keeps in separate segments. */
    public static Transaction of(Span body, Span witnesses, boolean valid, Span auxiliaryData) {
        return decode(new CborWriter(2 + body.length() + witnesses.length() + auxiliaryData.length())
                .array(4)
                .raw(body)
                .raw(witnesses)
                .bool(valid)
                .raw(auxiliaryData)
                .toBytes());
    }

    public static Transaction decode(byte[] cbor) {
        return TransactionReader.read(cbor, null);
    }

    /** Takes the hash as given, which saves computing it. A genesis fund needs this, as its hash is not that of its body. */
    public static Transaction decode(byte[] cbor, Hash hash) {
        return TransactionReader.read(cbor, hash);
    }

    public List<OutputRef> consumes() {
        return valid ? inputs : collateral;
    }

    /** The ledger keeps inputs as a sorted set, and scripts and redeemers go by their places in that. */
    public List<OutputRef> consumesInLedgerOrder() {
        return consumes().stream().sorted(OutputRef.LEDGER_ORDER).toList();
    }

    /** Its inputs, its collateral and its reference inputs. */
    public Stream<OutputRef> namedOutputs() {
        return Stream.of(inputs, collateral, references).flatMap(List::stream);
    }

    public List<OutputRef> unusedInputs() {
        return valid ? collateral : inputs;
    }

    public List<Output> produces() {
        return valid ? outputs : returned();
    }

    public List<Output> unusedOutputs() {
        return valid ? returned() : outputs;
    }

    public SortedMap<AssetId, BigInteger> mints() {
        return valid ? declaredMint : OutputReader.NO_ASSETS;
    }

    /** The CIP-25 entry of each asset that it mints or burns. */
    public Map<AssetId, Span> nftEntries() {
        return metadata.nftEntries(mints().keySet());
    }

    /** The changes of delegation that took effect, in the order of their certificates. */
    public List<Delegation> delegations() {
        return fromCertificates(Delegation::in);
    }

    public List<Registration> registrations() {
        return fromCertificates(Registration::in);
    }

    /** The committee's, the DReps and then the pools, each once. Redeemers go by their places here. */
    public List<Voter> votersInLedgerOrder() {
        return votes.stream()
                .map(Vote::asVoter)
                .distinct()
                .sorted(Comparator.<Voter>comparingInt(voter -> voter.kind() / 2)
                        .thenComparing(Voter::credential, Credential.LEDGER_ORDER))
                .toList();
    }

    public List<Vote> casts() {
        return valid ? votes : List.of();
    }

    /**
     * What was paid: the declared fee, or for a failed transaction the collateral that was not returned.
     *
     * @param consumed the lovelace in {@link #consumes()}, or null if some of it is unknown
     */
    public @Nullable BigInteger fee(@Nullable BigInteger consumed) {
        BigInteger stated = valid ? declaredFee : totalCollateral;
        if (stated != null || consumed == null) {
            return stated;
        }
        // Genesis funds come from nothing, and cost nothing.
        return consumed.subtract(producedLovelace()).max(BigInteger.ZERO);
    }

    /** Every credential that it names outside the inputs and outputs, even where that took no effect. */
    public List<Mention> mentions() {
        List<Mention> mentions = new ArrayList<>(witnesses);
        certificates.forEach(certificate -> mentions.addAll(certificate.mentions()));
        requiredSigners.forEach(signer -> mentions.add(new Mention(signer, Relation.REQUIRED_SIGNER)));
        votes.forEach(vote -> mentions.add(new Mention(vote.voter(), Relation.VOTE)));
        for (Withdrawal withdrawal : withdrawals) {
            Credential stake = withdrawal.account().stake();
            if (stake != null) {
                mentions.add(new Mention(stake, Relation.WITHDRAWAL));
            }
        }
        return mentions;
    }

    /** Every address named: declared outputs, the collateral return, withdrawals and pools' reward accounts. */
    public List<Address> addresses() {
        List<Address> addresses = new ArrayList<>(outputs.size() + 1);
        outputs.forEach(output -> addresses.add(output.address()));
        returned().forEach(output -> addresses.add(output.address()));
        withdrawals.forEach(withdrawal -> addresses.add(withdrawal.account()));
        for (Certificate certificate : certificates) {
            if (certificate.rewardAccount() != null) {
                addresses.add(certificate.rewardAccount());
            }
        }
        return addresses;
    }

    /** Every datum that it spells out, by hash: those among its witnesses and those inline, even if it failed. */
    public Map<Hash, Span> datums() {
        Map<Hash, Span> datums = new LinkedHashMap<>();
        witnessDatums.forEach(datum -> datums.put(Hash.of(datum), datum));
        for (List<Output> some : List.of(outputs, returned())) {
            for (Output output : some) {
                if (output.datum() != null) {
                    datums.put(Hash.of(output.datum()), output.datum());
                }
            }
        }
        return datums;
    }

    /** Every script that it spells out, even if it failed: its witnesses, and then {@link #scriptsOutsideWitnesses}. */
    public List<Script> scripts() {
        List<Script> scripts = new ArrayList<>(witnessScripts());
        scripts.addAll(scriptsOutsideWitnesses());
        return scripts;
    }

    public List<Script> witnessScripts() {
        return witnessSet == null ? List.of() : Script.inWitnesses(witnessSet);
    }

    public List<Script> auxiliaryScripts() {
        return auxiliaryData == null ? List.of() : Script.inAuxiliaryData(auxiliaryData);
    }

    /** The hashes of {@link #scripts}, each once. Those of the witnesses are known already. */
    public List<Credential> scriptHashes() {
        Set<Credential> hashes = new LinkedHashSet<>();
        for (Mention witness : witnesses) {
            if (witness.relation() == Relation.WITNESS && witness.credential().isScript()) {
                hashes.add(witness.credential());
            }
        }
        scriptsOutsideWitnesses().forEach(script -> hashes.add(script.hash()));
        return List.copyOf(hashes);
    }

    public List<Redeemer> redeemers() {
        return witnessSet == null ? List.of() : Redeemer.inWitnesses(witnessSet);
    }

    /** The argument for each input that has one, by the input's place in the ledger's order. */
    public Map<Integer, Span> spendRedeemers() {
        Map<Integer, Span> byPlace = new HashMap<>();
        redeemers().stream()
                .filter(redeemer -> redeemer.purpose() == Redeemer.Purpose.SPEND)
                .forEach(redeemer -> byPlace.put(redeemer.index(), redeemer.data()));
        return byPlace;
    }

    /** The {@link Proposal#payees payees} of its proposals, each once, even if it failed. */
    public List<Credential> proposalPayees() {
        return rareFields.proposals().stream()
                .flatMap(proposal -> proposal.payees().stream())
                .distinct()
                .toList();
    }

    /** The lovelace that it gave to the treasury, which is none if it failed. */
    public BigInteger donated() {
        BigInteger donation = rareFields.donation();
        return valid && donation != null ? donation : BigInteger.ZERO;
    }

    /**
     * The deposits that it paid, less those that it took back.
     *
     * @param consumed as for {@link #fee}. Shelley's certificates state no deposit, so theirs is what the rest leaves over.
     */
    public @Nullable BigInteger deposit(@Nullable BigInteger consumed) {
        if (!valid || declaredFee == null) {
            return BigInteger.ZERO;
        }
        if (certificates.stream().noneMatch(Certificate::hasUnstatedDeposit)) {
            return Stream.concat(
                            certificates.stream().flatMap(certificate -> Stream.ofNullable(certificate.deposit())),
                            rareFields.proposals().stream().map(Proposal::deposit))
                    .reduce(BigInteger.ZERO, BigInteger::add);
        }
        return consumed == null
                ? null
                : withdrawals.stream()
                        .map(Withdrawal::lovelace)
                        .reduce(consumed, BigInteger::add)
                        .subtract(producedLovelace())
                        .subtract(declaredFee)
                        .subtract(donated());
    }

    public BigInteger producedLovelace() {
        BigInteger sum = BigInteger.ZERO;
        for (Output output : produces()) {
            sum = sum.add(output.lovelace());
        }
        return sum;
    }

    /** The output that the ledger created at this index, if it did. */
    public Optional<Output> produced(int index) {
        List<Output> produced = produces();
        int at = valid ? index : index - outputs.size();
        return at >= 0 && at < produced.size() ? Optional.of(produced.get(at)) : Optional.empty();
    }

    /** Reference scripts, and those in the auxiliary data. */
    private List<Script> scriptsOutsideWitnesses() {
        List<Script> scripts = new ArrayList<>();
        for (List<Output> some : List.of(outputs, returned())) {
            some.forEach(output -> output.referenceScript().ifPresent(scripts::add));
        }
        if (auxiliaryData != null) {
            scripts.addAll(Script.inAuxiliaryData(auxiliaryData));
        }
        return scripts;
    }

    private List<Output> returned() {
        return collateralReturn == null ? List.of() : List.of(collateralReturn);
    }

    private <T> List<T> fromCertificates(BiFunction<Certificate, Integer, List<T>> effects) {
        if (!valid || certificates.isEmpty()) {
            return List.of();
        }
        return IntStream.range(0, certificates.size())
                .boxed()
                .flatMap(index -> effects.apply(certificates.get(index), index).stream())
                .toList();
    }
}
