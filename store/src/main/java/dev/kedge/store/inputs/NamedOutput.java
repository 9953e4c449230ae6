package dev.kedge.store.inputs;

import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/**
 * An earlier output that a transaction names.
 *
 * @param position that of the transaction which names it
 * @param relation {@link Relation#INPUT} if it spends it
 */
public record NamedOutput(long position, Relation relation, StoredOutput output) {
    /** Their places are stored. */
    private static final List<Relation> RELATIONS =
            List.of(Relation.INPUT, Relation.UNUSED_INPUT, Relation.REFERENCE_INPUT);

    private static final int HAS_ASSETS = 1;
    private static final int LOCKED = 2;

    public static List<NamedOutput> by(ResolvedTx tx) {
        List<NamedOutput> named = new ArrayList<>(tx.inputs().size());
        tx.inputs().forEach(input -> named.add(new NamedOutput(tx.position(), input.relation(), input.output())));
        return named;
    }

    public static NamedOutput of(byte[] entry) {
        FieldReader in = new FieldReader(entry);
        long position = in.position();
        Relation relation = RELATIONS.get(in.integer());
        long creator = Position.of(Position.slot(position) - in.number(), in.integer());
        int index = in.integer();
        int start = in.integer();
        int length = in.integer();
        BigInteger lovelace = in.quantity();
        int flags = in.integer();
        return new NamedOutput(
                position,
                relation,
                new StoredOutput(
                        creator,
                        index,
                        in.number(),
                        in.number(),
                        in.number(),
                        start,
                        length,
                        (flags & HAS_ASSETS) != 0,
                        (flags & LOCKED) != 0,
                        lovelace));
    }

    /** How the entries of the outputs that a transaction spends start. */
    static byte[] spentBy(long position) {
        return start(position, Relation.INPUT).done();
    }

    /** The output's slot is stored as its age, which is shorter. */
    static Fields key(long position, Relation relation, RowKey output) {
        return start(position, relation)
                .number(Position.slot(position) - output.slot())
                .number(Position.index(output.position()))
                .number(output.ordinal());
    }

    public boolean isSpent() {
        return relation == Relation.INPUT;
    }

    public Spending spending() {
        return new Spending(output.key(), position);
    }

    /** The owners come last, since a transaction's inputs mostly share them. */
    public byte[] entry() {
        return key(position, relation, output.key())
                .number(output.cborStart())
                .number(output.cborLength())
                .number(output.lovelace())
                .number((output.hasAssets() ? HAS_ASSETS : 0) | (output.locked() ? LOCKED : 0))
                .number(output.addressId())
                .number(output.paymentId())
                .number(output.stakeId())
                .done();
    }

    private static Fields start(long position, Relation relation) {
        return Fields.of().position(position).number(RELATIONS.indexOf(relation));
    }
}
