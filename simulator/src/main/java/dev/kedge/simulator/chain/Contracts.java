package dev.kedge.simulator.chain;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborWriter;
import org.jspecify.annotations.Nullable;

/** Outputs at Plutus scripts: locking them, unlocking them, and the collateral that unlocking puts at stake. */
final class Contracts {
    private static final int SCRIPT_DATA_HASH = 11;
    private static final int REQUIRED_SIGNERS = 14;
    private static final int TOTAL_COLLATERAL = 17;
    private static final long COLLATERAL = 5 * Payout.ADA;

    private final Dice dice;
    private final Population population;
    private final Shelves shelves;

    Contracts(Dice dice, Population population, Shelves shelves) {
        this.dice = dice;
        this.population = population;
        this.shelves = shelves;
    }

    /** Returns the input that it unlocked, if any, which {@link #redeem} must then be given. */
    @Nullable
    Coin addTo(Draft draft) {
        if (shelves.room(Shelf.COLLATERAL) > shelves.on(Shelf.COLLATERAL).size()) {
            draft.pay(new Payout(population.keyHolder(dice), COLLATERAL, Shelf.COLLATERAL));
        }
        if (dice.has(Feature.LOCK)) {
            lock(draft, dice.popular(population.contracts));
        }
        Coin locked = dice.has(Feature.UNLOCK) && !shelves.on(Shelf.COLLATERAL).isEmpty()
                ? shelves.any(Shelf.CONTRACT)
                : null;
        if (locked != null) {
            unlock(draft, locked);
        } else if (dice.has(Feature.PUBLISH_SCRIPT) || unpublished() != null) {
            publish(draft);
        }
        return locked;
    }

    /** Comes last: a redeemer depends on all the inputs, and collateral on the fee. */
    void redeem(Draft draft, Coin unlocked, long fee) {
        draft.witnesses.add(
                Witnesses.REDEEMERS,
                new CborWriter()
                        .array(4)
                        .number(0)
                        .number(draft.rankOf(unlocked))
                        .raw(Datums.redeemer(dice))
                        .array(2)
                        .number(dice.magnitude(50_000, 5_000_000))
                        .number(dice.magnitude(20_000_000, 2_000_000_000))
                        .toBytes());
        draft.builder.field(
                SCRIPT_DATA_HASH, new CborWriter().bytes(dice.bytes(Hash.SIZE)).toBytes());

        // Wallets also pledge one of the inputs, and then ask for the rest of it back.
        Coin first = draft.inputs.get(0);
        boolean ownInput = dice.chance(0.3)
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

    private void lock(Draft draft, Holder contract) {
        boolean inline = !scriptOf(contract).predatesBabbage() && dice.chance(0.85);
        draft.pay(new Payout(contract, dice.between(2, 4) * Payout.ADA, Shelf.CONTRACT)
                .withDatum(Datums.order(dice, population), inline));
    }

    private void unlock(Draft draft, Coin locked) {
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
        if (dice.chance(0.5)) {
            Signer signer = population.keyHolder(dice).signer();
            signer.sign(draft.witnesses);
            draft.builder.item(
                    REQUIRED_SIGNERS,
                    new CborWriter().bytes(signer.credential().hash()).toBytes());
        }
        if (dice.chance(0.5)) {
            lock(draft, contract);
        }
    }

    /** Puts a script in an output for others to refer to, and takes back the one that held it. */
    private void publish(Draft draft) {
        PlutusScript missing = unpublished();
        PlutusScript script = missing != null ? missing : scriptOf(dice.any(population.contracts));
        if (!script.predatesBabbage()) {
            draft.spend(published(script));
            draft.pay(
                    new Payout(population.keyHolder(dice), 20 * Payout.ADA, Shelf.REFERENCE_SCRIPT).withScript(script));
        }
    }

    private @Nullable PlutusScript unpublished() {
        for (Holder contract : population.contracts) {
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
