package dev.kedge.simulator.chain;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.tx.OutputRef;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The unspent outputs that the generator remembers. One that falls off a full shelf stays unspent for ever. */
final class Shelves {
    private final Dice dice;
    private final Map<Shelf, List<Coin>> coins = new EnumMap<>(Shelf.class);
    private final Map<OutputRef, Integer> places = new HashMap<>();

    Shelves(Dice dice, List<Coin> initial) {
        this.dice = dice;
        initial.forEach(this::add);
    }

    List<Coin> on(Shelf shelf) {
        return coins.computeIfAbsent(shelf, first -> new ArrayList<>());
    }

    int room(Shelf shelf) {
        return shelf.capacity(dice.traffic()) - on(shelf).size();
    }

    @Nullable
    Coin any(Shelf shelf) {
        return on(shelf).isEmpty() ? null : dice.any(on(shelf));
    }

    /** Finds a coin as often as the shelf is full, so that a coin's life follows its shelf's capacity. */
    @Nullable
    Coin draw(Shelf shelf) {
        int place = dice.below(shelf.capacity(dice.traffic()));
        return place < on(shelf).size() ? on(shelf).get(place) : null;
    }

    /** Whether all that it needs is unspent, and it leaves the busiest key no more coins than are remembered. */
    boolean admits(Candidate candidate) {
        Effect effect = candidate.effect();
        return candidate.needs().stream().allMatch(coin -> places.containsKey(coin.ref()))
                && ofBusiest(effect.created()) - ofBusiest(effect.consumed()) <= room(Shelf.BUSIEST);
    }

    /** Returns the change to the shelves, which differs from the effect by the coins that were forgotten. */
    Effect apply(Effect effect) {
        List<Coin> removed = new ArrayList<>(effect.consumed());
        removed.forEach(this::remove);
        for (Coin coin : effect.created()) {
            if (room(coin.shelf()) == 0) {
                Coin forgotten = dice.any(on(coin.shelf()));
                remove(forgotten);
                removed.add(forgotten);
            }
            add(coin);
        }
        return new Effect(removed, effect.created());
    }

    void revert(Effect change) {
        // The order matters, as a coin can be forgotten by the transaction that created it.
        change.consumed().forEach(this::add);
        change.created().forEach(this::remove);
    }

    private void add(Coin coin) {
        places.put(coin.ref(), on(coin.shelf()).size());
        on(coin.shelf()).add(coin);
    }

    private void remove(Coin coin) {
        List<Coin> shelf = on(coin.shelf());
        int place = requireNonNull(places.remove(coin.ref()));
        Coin last = shelf.remove(shelf.size() - 1);
        if (place < shelf.size()) {
            shelf.set(place, last);
            places.put(last.ref(), place);
        }
    }

    private static long ofBusiest(List<Coin> coins) {
        return coins.stream().filter(coin -> coin.shelf() == Shelf.BUSIEST).count();
    }
}
