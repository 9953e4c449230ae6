package dev.kedge.simulator.chain;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A transaction in the making. It keeps count of the value that no output has taken yet. */
final class Draft {
    private static final int INPUTS = 0;
    private static final int OUTPUTS = 1;
    private static final int VALID_FROM = 8;
    private static final int COLLATERAL_RETURN = 16;
    private static final int SET_TAG = 258;

    final TxBuilder builder = new TxBuilder();
    final Witnesses witnesses;
    final Facts facts;
    final Labels labels = new Labels();
    final List<Coin> inputs = new ArrayList<>();
    final List<Payout> outputs = new ArrayList<>();
    final SortedMap<AssetId, BigInteger> spareAssets = new TreeMap<>();

    private final Dice dice;
    private final List<Coin> needs = new ArrayList<>();
    private final SortedMap<AssetId, BigInteger> mint = new TreeMap<>();
    private final List<Credential> certified = new ArrayList<>();
    private @Nullable Credential withdrawer;
    private long spareLovelace;
    private @Nullable Coin lostCollateral;
    private @Nullable Payout collateralReturn;
    private long validFrom;
    private long ttl = Long.MAX_VALUE;

    Draft(Dice dice, LedgerState ledger) {
        this.dice = dice;
        facts = new Facts(ledger);
        witnesses = new Witnesses(builder, dice);
    }

    long spareLovelace() {
        return spareLovelace;
    }

    /** Does nothing if there is no coin, or the transaction uses it already. */
    void spend(@Nullable Coin coin) {
        if (coin != null && !needs.contains(coin)) {
            spendUnsigned(coin);
            coin.payout().holder.signer().sign(witnesses);
        }
    }

    void spendUnsigned(Coin coin) {
        inputs.add(coin);
        needs.add(coin);
        spareLovelace += coin.payout().lovelace;
        coin.payout().assets.forEach(this::addSpare);
    }

    void reference(Coin coin) {
        if (!needs.contains(coin)) {
            needs.add(coin);
            builder.reference(coin.ref());
        }
    }

    void pledge(Coin collateral, @Nullable Payout returned, boolean fails) {
        needs.add(collateral);
        builder.collateral(collateral.ref());
        collateral.payout().holder.signer().sign(witnesses);
        collateralReturn = returned;
        if (fails) {
            lostCollateral = collateral;
            builder.failed();
        }
    }

    void pay(Payout payout) {
        outputs.add(payout);
        spareLovelace -= payout.lovelace;
    }

    void fee(long lovelace) {
        builder.fee(lovelace);
        spareLovelace -= lovelace;
    }

    void withdraw(Signer stake, long lovelace) {
        builder.withdraw(Holder.rewardAddress(stake.credential()), lovelace);
        stake.sign(witnesses);
        spareLovelace += lovelace;
        withdrawer = stake.credential();
    }

    @Nullable
    Credential withdrawer() {
        return withdrawer;
    }

    /** A negative amount is a refund. */
    void deposit(long lovelace) {
        spareLovelace -= lovelace;
    }

    /** Notes that a certificate is about this signer, who must sign for it. */
    void certify(Signer subject) {
        certified.add(subject.credential());
        subject.sign(witnesses);
    }

    boolean certifies(Signer subject) {
        return certified.contains(subject.credential());
    }

    boolean certifiesAnyone() {
        return !certified.isEmpty();
    }

    boolean mints(AssetId asset) {
        return mint.containsKey(asset);
    }

    /** A negative quantity is a burn. */
    void mint(Policy policy, AssetId asset, BigInteger quantity) {
        mint.put(asset, quantity);
        addSpare(asset, quantity);
        policy.script().sign(witnesses);
    }

    void validFrom(long slot) {
        validFrom = slot;
        builder.field(VALID_FROM, new CborWriter().number(slot).toBytes());
    }

    void ttl(long slot) {
        ttl = slot;
        builder.ttl(BigInteger.valueOf(slot));
    }

    /** A redeemer names its input by the ledger's order, whatever the order written. */
    long rankOf(Coin input) {
        return inputs.stream()
                .filter(other -> OutputRef.LEDGER_ORDER.compare(other.ref(), input.ref()) < 0)
                .count();
    }

    Candidate finish() {
        CborWriter refs = new CborWriter(4 + 38 * inputs.size());
        // Conway allows a set with its tag or without.
        (dice.chance(0.5) ? refs.tag(SET_TAG) : refs).array(inputs.size());
        inputs.forEach(
                coin -> refs.array(2).bytes(coin.ref().tx()).number(coin.ref().index()));
        builder.field(INPUTS, refs.toBytes());
        boolean preferMap = dice.chance(0.4);
        outputs.forEach(payout -> builder.item(OUTPUTS, payout.cbor(preferMap)));
        if (collateralReturn != null) {
            builder.field(COLLATERAL_RETURN, collateralReturn.cbor(preferMap));
        }
        if (!mint.isEmpty()) {
            builder.mint(mint);
        }
        labels.attach(builder, dice);
        ForgedTx tx = builder.build();
        return new Candidate(tx, effect(tx), needs, facts, validFrom, ttl);
    }

    private Effect effect(ForgedTx tx) {
        if (lostCollateral != null) {
            return new Effect(
                    List.of(lostCollateral),
                    collateralReturn == null
                            ? List.of()
                            : List.of(new Coin(tx.output(outputs.size()), collateralReturn)));
        }
        List<Coin> created = new ArrayList<>(outputs.size());
        for (int i = 0; i < outputs.size(); i++) {
            if (outputs.get(i).shelf != Shelf.NEVER) {
                created.add(new Coin(tx.output(i), outputs.get(i)));
            }
        }
        return new Effect(inputs, created);
    }

    private void addSpare(AssetId asset, BigInteger quantity) {
        spareAssets.merge(asset, quantity, BigInteger::add);
        spareAssets.remove(asset, BigInteger.ZERO);
    }
}
