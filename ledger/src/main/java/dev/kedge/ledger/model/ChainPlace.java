package dev.kedge.ledger.model;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.chain.Position;

/** Where on the chain something happened: a {@link Position}, and a place among the certificates or proposals there. */
public record ChainPlace(long position, int ordinal) implements Comparable<ChainPlace> {
    public static ChainPlace read(CborReader in) {
        return new ChainPlace(Fields.signed(in), in.smallNumber());
    }

    public void write(CborWriter out) {
        out.number(position).number(ordinal);
    }

    public long slot() {
        return Position.slot(position);
    }

    @Override
    public int compareTo(ChainPlace other) {
        return position != other.position
                ? Long.compare(position, other.position)
                : Integer.compare(ordinal, other.ordinal);
    }
}
