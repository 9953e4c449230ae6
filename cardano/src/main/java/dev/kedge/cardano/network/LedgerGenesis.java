package dev.kedge.cardano.network;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Anchor;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Ratio;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a network's ledger starts from.
 *
 * @param nonce of the first Shelley epoch, which is the hash of the Shelley genesis file
 * @param firstEra the era that follows Byron, or that the network starts in
 * @param eras gives what an era's genesis adds. If the files lack it, that is an {@link IllegalArgumentException}.
 * @param pools the registrations of the pools that a private network starts with
 * @param extraCostModels replace the usual ones of a private network that starts in Alonzo or later
 */
public record LedgerGenesis(
        Hash nonce,
        long securityParameter,
        Ratio activeSlots,
        long supply,
        long updateQuorum,
        Era firstEra,
        ProtocolParameters shelley,
        Function<Era, EraStart> eras,
        List<Certificate> pools,
        List<Delegation> delegations,
        List<FirstDrep> dreps,
        SortedMap<Integer, List<BigInteger>> extraCostModels) {

    /** What an era brings: its new parameters, and in Conway the first committee and constitution. */
    public record EraStart(ParameterUpdate parameters, List<GovernanceAction> enacted) {}

    /** A DRep that a private network starts with. It is active up to and including the epoch of its expiry. */
    public record FirstDrep(
            Credential drep,
            long expiry,
            long deposit,
            @Nullable Anchor anchor) {}

    /** The ledger's 3k/f, in slots. No fork is longer. */
    public long stabilityWindow() {
        return slotsFor(3 * securityParameter);
    }

    /** The ledger's 4k/f, in slots. */
    public long randomnessWindow() {
        return slotsFor(4 * securityParameter);
    }

    private long slotsFor(long blocks) {
        return new BigDecimal(activeSlots.denominator().multiply(BigInteger.valueOf(blocks)))
                .divide(new BigDecimal(activeSlots.numerator()), 0, RoundingMode.CEILING)
                .longValueExact();
    }
}
