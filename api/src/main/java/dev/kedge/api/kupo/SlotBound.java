package dev.kedge.api.kupo;

import dev.kedge.api.http.QueryString;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.Problem;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One end of a range of slots, which includes it.
 *
 * @param onSpending whether it bounds an output's spending, or else its creation
 * @param block the block that the caller takes to be in the slot; null if it named none
 */
record SlotBound(boolean onSpending, long slot, @Nullable Hash block) {
    /** The end is {@code after} or {@code before}. */
    static Optional<SlotBound> of(QueryString parameters, String end) {
        Optional<SlotBound> created = read(parameters, "created_" + end, false);
        Optional<SlotBound> spent = read(parameters, "spent_" + end, true);
        if (created.isPresent() && spent.isPresent()) {
            throw Problem.invalid("`created_" + end + "` and `spent_" + end
                    + "` are both given. Give one lower bound at most, and one upper.");
        }
        return created.or(() -> spent);
    }

    /** A slot beyond what any chain reaches means the same as the last one that it can. */
    static Optional<Long> slot(String text) {
        return Optional.of(text)
                .filter(digits -> digits.matches("\\d{1,20}"))
                .map(digits -> new BigInteger(digits)
                        .min(BigInteger.valueOf(Position.MAX_SLOT))
                        .longValue());
    }

    /** Genesis funds are shown at slot 0, so a range from there has them. */
    long asFirstSlot() {
        return slot == 0 ? Point.GENESIS_SLOT : slot;
    }

    /** A point that has left the chain is how a client of Kupo's learns of a fork. */
    void requireOnChain(Snapshot snapshot, BlockRef tip) {
        if (block != null
                && snapshot.blocks()
                        .withHash(block)
                        .filter(found -> Math.max(0, found.slot()) == slot && found.slot() <= tip.slot())
                        .isEmpty()) {
            throw Problem.invalid(
                    "The point " + slot + "." + block
                            + " is not on the indexed chain. If it was, it has been rolled back: go on from an earlier one of /checkpoints.");
        }
    }

    private static Optional<SlotBound> read(QueryString parameters, String name, boolean onSpending) {
        return parameters.value(name, "a slot, or SLOT.HASH of a block", text -> {
            String[] parts = text.split("\\.", 2);
            return slot(parts[0])
                    .flatMap(slot -> parts.length == 1
                            ? Optional.of(new SlotBound(onSpending, slot, null))
                            : Typed.hash(parts[1]).map(hash -> new SlotBound(onSpending, slot, hash)));
        });
    }
}
