package dev.kedge.store.holdings;

import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.FieldReader;
import java.util.Arrays;
/** Lets tests of other packages compare the entries of two indexes' holdings. */
public final class HoldingEntries {
    private static final byte[] SUMS = HoldingList.SUMS.start(Lifetime.CURRENT).done();
    private static final byte[] OUTPUTS = HoldingList.OUTPUTS.start(Lifetime.CURRENT).done();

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
}
