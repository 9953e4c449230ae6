package dev.kedge.store.batch;

import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.decoded.DecodedTx;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A transaction at its position on the chain. */
public final class PlacedTx {
    /** An earlier output that the transaction names, and in which way. */
    public record Input(StoredOutput output, Relation relation) {}

    private final long position;
    private final DecodedTx decoded;
    private final boolean bystander;
    private final long[] keyIds;
    private final List<Input> inputs = new ArrayList<>(2);

    public PlacedTx(long position, DecodedTx decoded) {
        this(position, decoded, false);
    }

    public PlacedTx(long position, DecodedTx decoded, boolean bystander) {
        this.bystander = bystander;
        this.position = position;
        this.decoded = decoded;
        keyIds = new long[decoded.named().size()];
    }

    public long position() {
        return position;
    }

    public DecodedTx decoded() {
        return decoded;
    }

    /** See {@link BystanderIndex}. */
    public boolean isBystander() {
        return bystander;
    }

    public Transaction tx() {
        return decoded.tx();
    }

    /** Of its named keys, in their order. All are there once {@link KeyIndex} has made its rows. */
    public long[] keyIds() {
        return keyIds;
    }

    /** Filled in by {@link OutputIndex}, without those that a partial index lacks. */
    public List<Input> inputs() {
        return inputs;
    }

    /** Null if it follows from an input that a partial index lacks. */
    @Nullable
    public BigInteger fee() {
        BigInteger consumed = BigInteger.ZERO;
        int found = 0;
        for (Input input : inputs) {
            if (input.relation() == Relation.INPUT) {
                consumed = consumed.add(input.output().lovelace());
                found++;
            }
        }
        return tx().fee(found == tx().consumes().size() ? consumed : null);
    }
}
