package dev.kedge.cardano.ledger;

import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Ratio;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The protocol parameters of one epoch, as a node gives them from Babbage on.
 *
 * @param costModels by language, where 0 is Plutus V1
 * @param governance null before Conway, like {@code referenceScriptFeePerByte}
 * @param cbor the node's array, which after Conway has more items than are read here
 */
public record ProtocolParameters(
        long epoch,
        BigInteger feePerByte,
        BigInteger fixedFee,
        long maxBlockBodySize,
        long maxTxSize,
        long maxBlockHeaderSize,
        BigInteger stakeDeposit,
        BigInteger poolDeposit,
        long poolRetirementHorizon,
        long targetPoolCount,
        Ratio pledgeInfluence,
        Ratio monetaryExpansion,
        Ratio treasuryCut,
        Version version,
        BigInteger minPoolCost,
        BigInteger lovelacePerUtxoByte,
        SortedMap<Integer, List<BigInteger>> costModels,
        Prices prices,
        Units maxTxUnits,
        Units maxBlockUnits,
        long maxValueSize,
        long collateralPercentage,
        long maxCollateralInputs,
        @Nullable Governance governance,
        @Nullable Ratio referenceScriptFeePerByte,
        Span cbor) {

    private static final int ITEMS_IN_BABBAGE = 22;
    private static final int PLACE_OF_VERSION = 12;

    public record Version(long major, long minor) {}

    /** What scripts may use. */
    public record Units(BigInteger memory, BigInteger steps) {}

    /** The price in lovelace of one unit of memory and of one step. */
    public record Prices(Ratio memory, Ratio steps) {
        /** The ledger adds the two exactly, and then rounds up. */
        public BigInteger of(Units used) {
            BigInteger denominator = memory.denominator().multiply(steps.denominator());
            return used.memory()
                    .multiply(memory.numerator())
                    .multiply(steps.denominator())
                    .add(used.steps().multiply(steps.numerator()).multiply(memory.denominator()))
                    .add(denominator.subtract(BigInteger.ONE))
                    .divide(denominator);
        }
    }

    /** The share of the pools' stake that each kind of action needs. */
    public record PoolThresholds(
            Ratio noConfidence,
            Ratio committee,
            Ratio committeeAfterNoConfidence,
            Ratio hardFork,
            Ratio securityGroup) {}

    /** The share of the DReps' stake that each kind of action needs. */
    public record DrepThresholds(
            Ratio noConfidence,
            Ratio committee,
            Ratio committeeAfterNoConfidence,
            Ratio constitution,
            Ratio hardFork,
            Ratio networkGroup,
            Ratio economicGroup,
            Ratio technicalGroup,
            Ratio governanceGroup,
            Ratio treasuryWithdrawal) {}

    /** Terms, lifetimes and activity are in epochs. */
    public record Governance(
            PoolThresholds poolThresholds,
            DrepThresholds drepThresholds,
            long minCommitteeSize,
            long maxCommitteeTerm,
            long actionLifetime,
            BigInteger actionDeposit,
            BigInteger drepDeposit,
            long drepActivity) {}

    /** Gives the cost models in order, under the names that cardano-cli and Blockfrost share: PlutusV1 and so on. */
    public Map<String, List<BigInteger>> costModelsByName() {
        Map<String, List<BigInteger>> named = new LinkedHashMap<>();
        costModels.forEach((language, costs) -> named.put("PlutusV" + (language + 1), costs));
        return named;
    }

    /**
     * Each era has kept the items of the one before, and added its own at the end. Under node-to-client versions up to 20,
     * Babbage's protocol version is two items and not a pair.
     */
    public static ProtocolParameters decode(long epoch, Span cbor) {
        boolean versionIsPair =
                cbor.reader().array().skip(PLACE_OF_VERSION).item().peek() == Major.ARRAY;
        boolean conway = versionIsPair && cbor.reader().list(CborReader::span).size() > ITEMS_IN_BABBAGE;
        CborReader.Items items = cbor.reader().array();
        return new ProtocolParameters(
                epoch,
                items.item().unsigned(),
                items.item().unsigned(),
                items.item().number(),
                items.item().number(),
                items.item().number(),
                items.item().unsigned(),
                items.item().unsigned(),
                items.item().number(),
                items.item().number(),
                ratio(items),
                ratio(items),
                ratio(items),
                version(versionIsPair ? nested(items) : items),
                items.item().unsigned(),
                items.item().unsigned(),
                costModels(items.item()),
                prices(nested(items)),
                units(nested(items)),
                units(nested(items)),
                items.item().number(),
                items.item().number(),
                items.item().number(),
                conway ? governance(items) : null,
                conway ? ratio(items) : null,
                cbor);
    }

    private static Governance governance(CborReader.Items items) {
        CborReader.Items pools = nested(items);
        CborReader.Items dreps = nested(items);
        return new Governance(
                new PoolThresholds(ratio(pools), ratio(pools), ratio(pools), ratio(pools), ratio(pools)),
                new DrepThresholds(
                        ratio(dreps),
                        ratio(dreps),
                        ratio(dreps),
                        ratio(dreps),
                        ratio(dreps),
                        ratio(dreps),
                        ratio(dreps),
                        ratio(dreps),
                        ratio(dreps),
                        ratio(dreps)),
                items.item().number(),
                items.item().number(),
                items.item().number(),
                items.item().unsigned(),
                items.item().unsigned(),
                items.item().number());
    }

    private static SortedMap<Integer, List<BigInteger>> costModels(CborReader in) {
        SortedMap<Integer, List<BigInteger>> models = new TreeMap<>();
        for (CborReader.Items languages = in.map(); languages.next(); ) {
            models.put(in.smallNumber(), in.list(CborReader::integer));
        }
        return models;
    }

    private static Version version(CborReader.Items items) {
        return new Version(items.item().number(), items.item().number());
    }

    private static Prices prices(CborReader.Items items) {
        return new Prices(ratio(items), ratio(items));
    }

    private static Units units(CborReader.Items items) {
        return new Units(items.item().unsigned(), items.item().unsigned());
    }

    private static Ratio ratio(CborReader.Items items) {
        Ratio ratio = Ratio.read(items.item());
        if (ratio.denominator().signum() <= 0) {
            throw new CborException("a parameter is a fraction with no positive denominator");
        }
        return ratio;
    }

    private static CborReader.Items nested(CborReader.Items items) {
        return items.item().span().reader().array();
    }
}
