package dev.kedge.ledger.model;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.stream.LongStream;

/**
 * Where all lovelace is.
 *
 * @param rewards in the reward accounts
 */
public record Pots(long treasury, long reserves, long fees, long deposits, long utxo, long rewards) {
    public static Pots read(CborReader in) {
        return new Pots(in.number(), in.number(), in.number(), in.number(), in.number(), in.number());
    }

    public void write(CborWriter out) {
        all().forEach(out::number);
    }

    public LongStream all() {
        return LongStream.of(treasury, reserves, fees, deposits, utxo, rewards);
    }
}
