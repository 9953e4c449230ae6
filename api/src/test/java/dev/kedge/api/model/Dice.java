package dev.kedge.api.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Seeded choices. */
final class Dice {
    private final Random random;

    Dice(long seed) {
        // Neighbouring seeds give java.util.Random nearly the same first draws.
        random = new Random(seed * 0x9e3779b97f4a7c15L);
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    /** Both ends included. */
    int between(int least, int most) {
        return least + random.nextInt(most - least + 1);
    }

    <T> T among(Collection<? extends T> choices) {
        return List.copyOf(choices).get(random.nextInt(choices.size()));
    }

    String oneOf(String... choices) {
        return among(List.of(choices));
    }

    <T> List<T> shuffled(Collection<? extends T> values) {
        List<T> copy = new ArrayList<>(values);
        Collections.shuffle(copy, random);
        return copy;
    }

    /** Picks at least one, in any order. */
    <T> List<T> some(Collection<? extends T> values, int most) {
        return this.<T>shuffled(values).subList(0, between(1, Math.min(most, values.size())));
    }
}
