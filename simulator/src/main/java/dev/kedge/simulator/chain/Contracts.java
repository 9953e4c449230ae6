package dev.kedge.simulator.chain;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Outputs at Plutus scripts: locking them, unlocking them, and the collateral that unlocking puts at stake. */
abstract class Contracts {
    private static final int SCRIPT_DATA_HASH = 11;
    private static final int REQUIRED_SIGNERS = 14;
    private static final int TOTAL_COLLATERAL = 17;
    private static final long COLLATERAL = 5 * Payout.ADA;

    final Dice dice;
    final Population population;
    final Shelves shelves;
    /** The contracts whose scripts are published, where their version allows it. */
    final List<Holder> contracts;

    Contracts(Dice dice, Population population, Shelves shelves, List<Holder> contracts) {
        this.dice = dice;
        this.population = population;
        this.shelves = shelves;
        this.contracts = contracts;
    }

    /** Returns the inputs that it unlocked. If there are any, {@link #redeem} must then be given them. */
    List<Coin> addTo(Draft draft) {
        if (shelves.room(Shelf.COLLATERAL) > shelves.on(Shelf.COLLATERAL).size()) {
            draft.pay(new Payout(population.keyHolder(dice), COLLATERAL, Shelf.COLLATERAL));
        }
        List<Coin> unlocked = lockAndUnlock(draft);
        if (unlocked.isEmpty()
                && hasRoomForScript(draft)
                && (dice.has(Feature.PUBLISH_SCRIPT) || unpublished() != null)) {
            publish(draft);
        }
        return unlocked;
    }

    abstract List<Coin> lockAndUnlock(Draft draft);

    /** Whether the transaction is still small enough to take one. */
    abstract boolean hasRoomForScript(Draft draft);

    /** Call this last, because a redeemer depends on all the inputs, and collateral on the fee. */
    void redeem(Draft draft, List<Coin> unlocked, long fee) {
        for (Coin coin : unlocked) {
            draft.witnesses.add(
                    Witnesses.REDEEMERS,
                    new CborWriter()
                            .array(4)
                            .number(0)
                            .number(draft.rankOf(coin))
                            .raw(Datums.redeemer(dice))
                            .array(2)
                            .number(dice.magnitude(50_000, 5_000_000))
                            .number(dice.magnitude(20_000_000, 2_000_000_000))
                            .toBytes());
        }
        draft.builder.field(
                SCRIPT_DATA_HASH, new CborWriter().bytes(dice.bytes(Hash.SIZE)).toBytes());

        // Wallets also pledge one of the inputs, and then ask for the rest of it back.
        Coin first = draft.inputs.get(0);
        boolean ownInput = dice.has(Feature.INPUT_AS_COLLATERAL)
                && first.payout().holder.signer() instanceof Key
                && first.payout().lovelace >= COLLATERAL;
        Coin collateral = ownInput ? first : dice.any(shelves.on(Shelf.COLLATERAL));
        Payout pledged = collateral.payout();
        long atStake = pledged.lovelace;
        Payout returned = null;
        if (ownInput || dice.chance(0.5)) {
            atStake = (fee * 3 + 1) / 2;
            returned = new Payout(pledged.holder, pledged.lovelace - atStake, ownInput ? pledged.shelf : Shelf.SOON);
            returned.assets.putAll(pledged.assets);
        }
        if (dice.chance(0.6)) {
            draft.builder.field(
                    TOTAL_COLLATERAL, new CborWriter().number(atStake).toBytes());
        }
        draft.pledge(collateral, returned, dice.has(Feature.FAILURE));
    }

    void lock(Draft draft, Holder contract, Shelf shelf) {
        boolean inline = !scriptOf(contract).predatesBabbage() && dice.chance(0.85);
        draft.pay(new Payout(contract, dice.between(2, 4) * Payout.ADA, shelf)
                .withDatum(Datums.order(dice, population), inline));
    }

    void unlock(Draft draft, Coin locked) {
        Holder contract = locked.payout().holder;
        draft.spendUnsigned(locked);
        Coin published = dice.has(Feature.SCRIPT_BY_REFERENCE) ? published(scriptOf(contract)) : null;
        if (published == null) {
            contract.signer().sign(draft.witnesses);
        } else {
            draft.reference(published);
        }
        byte[] datum = locked.payout().hashedDatum();
        if (datum != null) {
            draft.witnesses.add(Witnesses.DATUMS, datum);
        }
    }

    void requireSigner(Draft draft, Signer signer) {
        signer.sign(draft.witnesses);
        draft.builder.item(
                REQUIRED_SIGNERS,
                new CborWriter().bytes(signer.credential().hash()).toBytes());
    }

    /** Puts a script in an output for others to refer to, and takes back the one that held it. */
    private void publish(Draft draft) {
        PlutusScript missing = unpublished();
        PlutusScript script = missing != null ? missing : scriptOf(dice.any(contracts));
        if (!script.predatesBabbage()) {
            draft.spend(published(script));
            draft.pay(
                    new Payout(population.keyHolder(dice), 20 * Payout.ADA, Shelf.REFERENCE_SCRIPT).withScript(script));
        }
    }

    private @Nullable PlutusScript unpublished() {
        for (Holder contract : contracts) {
            PlutusScript script = scriptOf(contract);
            if (!script.predatesBabbage() && published(script) == null) {
                return script;
            }
        }
        return null;
    }

    private @Nullable Coin published(PlutusScript script) {
        for (Coin coin : shelves.on(Shelf.REFERENCE_SCRIPT)) {
            if (coin.payout().publishes(script)) {
                return coin;
            }
        }
        return null;
    }

    private static PlutusScript scriptOf(Holder contract) {
        return (PlutusScript) contract.signer();
    }
}
