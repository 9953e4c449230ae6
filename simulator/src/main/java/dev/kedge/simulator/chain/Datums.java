package dev.kedge.simulator.chain;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.cbor.CborWriter;

/** Plutus data, shaped like the orders of an exchange. */
final class Datums {
    private static final int FIRST_CONSTRUCTOR = 121;

    private Datums() {}

    static byte[] order(Dice dice, Population population) {
        CborWriter out = new CborWriter(256);
        if (dice.small()) {
            return constructor(out, 0, 1).number(dice.below(4)).toBytes();
        }
        int legs = 1 + Math.min(10, dice.count(1.5));
        constructor(out, 0, 4);
        constructor(out, 0, 2);
        constructor(out, 0, 1)
                .bytes(population.keyHolder(dice).signer().credential().hash());
        constructor(out, 0, 1)
                .bytes(dice.popular(population.stakes).credential().hash());
        out.array(legs);
        for (int i = 0; i < legs; i++) {
            Policy policy = dice.popular(population.policies);
            constructor(out, dice.below(2), 3)
                    .bytes(policy.id())
                    .bytes(policy.name().getBytes(UTF_8))
                    .number(dice.magnitude(1, 1_000_000_000_000L));
        }
        return constructor(out.number(2 * Payout.ADA), 1, 0).toBytes();
    }

    static byte[] redeemer(Dice dice) {
        int fields = dice.below(3);
        CborWriter out = constructor(new CborWriter(), dice.below(3), fields);
        for (int i = 0; i < fields; i++) {
            out.number(dice.magnitude(1, 100_000));
        }
        return out.toBytes();
    }

    private static CborWriter constructor(CborWriter out, long alternative, int fields) {
        return out.tag(FIRST_CONSTRUCTOR + alternative).array(fields);
    }
}
