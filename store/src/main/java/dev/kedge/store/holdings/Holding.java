package dev.kedge.store.holdings;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import java.math.BigInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What an owner holds of one asset, or of lovelace, from a slot on.
 *
 * @param asset null for lovelace
 * @param holder set where an address holds an asset
 * @param ends set where an address or a stake credential does. An address needs only its oldest output, and has that twice.
 */
record Holding(
        Subject subject,
        @Nullable AssetId asset,
        @Nullable Holder holder,
        BigInteger quantity,
        long outputs,
        @Nullable OutputEnds ends,
        long since) {
    /** What lovelace has in place of an asset's first appearance. It sorts before them all. */
    static final RowKey LOVELACE = RowKey.firstOfSlot(Point.GENESIS_SLOT - 1);

    /** How many fields of an entry of {@link HoldingList#SUMS} tell it from every other. */
    static final int KEY_FIELDS = 6;

    /** @param asset where it was first seen, so that holdings sort by facts of the chain */
    record Subject(OwnerId owner, RowKey asset) {
        static Subject read(FieldReader in) {
            return new Subject(OwnerId.ofKey(in.number()), in.place());
        }

        /** How its entry in a node starts. */
        Fields key(long node) {
            return HoldingList.SUMS.start(node).number(owner.key()).place(asset);
        }

        boolean hasEnds() {
            return !asset.equals(LOVELACE) && (owner.role() == OwnerId.Role.ADDRESS || hasNewest());
        }

        boolean hasNewest() {
            return owner.role() == OwnerId.Role.STAKE;
        }
    }

    /** What the lists find an address's holding by. */
    record Holder(RowKey address, long paymentId, long stakeId, long policyId) {}

    /** A holding that was read from {@link HoldingList#SUMS}, and the slot at which it ended. */
    record Version(Holding holding, long until) {
        boolean isAliveAt(long slot) {
            return holding.since <= slot && until > slot;
        }
    }

    static Version read(byte[] entry) {
        FieldReader in = new FieldReader(entry).skip(2);
        return read(Subject.read(in), in);
    }

    /** The reader stands after the key. */
    static Version read(Subject subject, FieldReader in) {
        boolean isAsset = !subject.asset.equals(LOVELACE);
        byte[] name = isAsset ? in.bytes() : null;
        BigInteger quantity = in.quantity();
        long outputs = in.number();
        long since = in.number();
        RowKey oldest = subject.hasEnds() ? in.place() : null;
        OutputEnds ends = oldest == null ? null : new OutputEnds(oldest, subject.hasNewest() ? in.place() : oldest);
        Holder holder = isAsset && subject.owner.role() == OwnerId.Role.ADDRESS
                ? new Holder(in.place(), in.number(), in.number(), in.number())
                : null;
        AssetId asset = name == null ? null : AssetId.of(new PolicyId(in.bytes()), name);
        return new Version(
                new Holding(subject, asset, holder, quantity, outputs, ends, since), HoldingList.readEnd(in));
    }

    Holding with(BigInteger newQuantity, long newOutputs, @Nullable OutputEnds newEnds, long slot) {
        OutputEnds kept = newEnds == null || subject.hasNewest() ? newEnds : OutputEnds.of(newEnds.oldest());
        return new Holding(subject, asset, holder, newQuantity, newOutputs, kept, slot);
    }

    Holding plus(Holding other) {
        return with(
                quantity.add(other.quantity),
                outputs + other.outputs,
                ends == null || other.ends == null ? null : ends.and(other.ends),
                since);
    }

    /** Its entry in {@link HoldingList#SUMS}. What neighbours tend to share comes last. */
    byte[] sum(long until) {
        Fields entry = subject.key(HoldingList.nodeOf(since, until));
        if (asset != null) {
            entry.bytes(asset.name());
        }
        entry.number(quantity).number(outputs).number(since);
        if (ends != null) {
            entry.place(ends.oldest());
            if (subject.hasNewest()) {
                entry.place(ends.newest());
            }
        }
        if (holder != null) {
            entry.place(holder.address)
                    .number(holder.paymentId)
                    .number(holder.stakeId)
                    .number(holder.policyId);
        }
        if (asset != null) {
            entry.bytes(asset.policy().bytes());
        }
        return HoldingList.end(entry, until);
    }

    /** Passes its entries in all the lists. */
    void forEachEntry(long until, Consumer<byte[]> action) {
        action.accept(sum(until));
        long node = HoldingList.nodeOf(since, until);
        long owner = subject.owner.key();
        RowKey token = subject.asset;
        Consumer<Fields> add = entry -> action.accept(HoldingList.end(entry.number(since), until));
        if (holder != null && ends != null) {
            RowKey address = holder.address;
            byte[] pair = Fields.of().place(token).place(address).done();
            for (OwnerId each : OwnerId.of(subject.owner.id(), holder.paymentId, holder.stakeId)) {
                if (each.role() != OwnerId.Role.ADDRESS || !quantity.equals(BigInteger.ONE)) {
                    add.accept(HoldingList.OF_OWNER
                            .start(node)
                            .number(each.key())
                            .fields(pair)
                            .number(quantity));
                }
            }
            add.accept(HoldingList.OF_POLICY
                    .start(node)
                    .number(holder.policyId)
                    .fields(pair)
                    .number(quantity));
            add.accept(HoldingList.LARGEST_OF_ASSET
                    .start(node)
                    .place(token)
                    .number(quantity.negate())
                    .place(address));
            add.accept(HoldingList.LARGEST_OF_ADDRESS
                    .start(node)
                    .number(owner)
                    .number(quantity.negate())
                    .fields(pair));
            add.accept(HoldingList.HOLDERS
                    .start(node)
                    .place(token)
                    .place(ends.oldest())
                    .place(address)
                    .number(quantity));
        } else if (ends != null) {
            BiConsumer<HoldingList, RowKey> addBy = (list, output) -> add.accept(
                    list.start(node).number(owner).place(output).place(token).number(quantity));
            if (outputs == 1) {
                addBy.accept(HoldingList.BY_ONLY, ends.oldest());
            } else {
                addBy.accept(HoldingList.BY_OLDEST, ends.oldest());
                addBy.accept(HoldingList.BY_NEWEST, ends.newest());
            }
        }
    }
}
