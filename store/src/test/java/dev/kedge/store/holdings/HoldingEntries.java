package dev.kedge.store.holdings;

import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Stretch;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Lets tests of other packages read and change the entries of an index's holdings. */
public final class HoldingEntries {
    private static final byte[] SUMS = HoldingList.SUMS.start(Lifetime.CURRENT).done();
    private static final byte[] OUTPUTS =
            HoldingList.OUTPUTS.start(Lifetime.CURRENT).done();

    private HoldingEntries() {}

    /** Takes a current entry of any list. */
    public static byte[] withoutFirstSlot(byte[] entry) {
        if (Stretch.startingWith(SUMS).contains(entry)) {
            Holding held = Holding.read(entry).holding();
            return held.with(held.quantity(), held.outputs(), held.ends(), 0).sum(HoldingList.NEVER);
        }
        int last = entry.length;
        if (!Stretch.startingWith(OUTPUTS).contains(entry)) {
            for (FieldReader in = new FieldReader(entry); !in.atEnd(); in.skip(1)) {
                last = in.offset();
            }
        }
        return Arrays.copyOf(entry, last);
    }

    public static boolean hasEndedBy(byte[] entry, long slot) {
        return new FieldReader(entry).number() != Lifetime.CURRENT && HoldingList.endOf(entry) <= slot;
    }

    public static boolean isCurrentSum(byte[] entry) {
        return Stretch.startingWith(SUMS).contains(entry);
    }

    public static boolean hasEnds(byte[] sum) {
        return Holding.read(sum).holding().subject().hasEnds();
    }

    public static List<byte[]> inEveryList(byte[] currentSum) {
        List<byte[]> entries = new ArrayList<>();
        Holding.read(currentSum).holding().forEachEntry(HoldingList.NEVER, entries::add);
        return entries;
    }

    public static byte[] withOneMore(byte[] currentSum) {
        Holding held = Holding.read(currentSum).holding();
        return held.with(held.quantity().add(BigInteger.ONE), held.outputs(), held.ends(), held.since())
                .sum(HoldingList.NEVER);
    }

    public static byte[] withOtherEnds(byte[] currentSum) {
        Holding held = Holding.read(currentSum).holding();
        return held.with(
                        held.quantity(),
                        held.outputs(),
                        OutputEnds.of(held.ends().oldest().next()),
                        held.since())
                .sum(HoldingList.NEVER);
    }
}
