package dev.kedge.api.carp;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.items.BlockItem;
import dev.kedge.api.items.Doc;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.read.Snapshot;
import java.util.List;

/** {@code /block/latest}. */
final class LatestBlock {
    private static final int MAX_OFFSET = 21_600;

    record LatestBlockRequest(
            @Doc("How far behind the tip; its sign is ignored.")
            long offset) {}

    record LatestBlockAnswer(CarpBlock block) {}

    private LatestBlock() {}

    static LatestBlockAnswer answer(Snapshot snapshot, LatestBlockRequest request) {
        if (request.offset() > MAX_OFFSET || request.offset() < -MAX_OFFSET) {
            throw new CarpError(
                    400,
                    6,
                    "Block offset exceeded the limit. Offset used was " + request.offset() + ", but limit is "
                            + MAX_OFFSET);
        }
        BlockRef block = snapshot.blocks()
                .below(snapshot.tipAtArrival(), Math.abs(request.offset()))
                .filter(found -> BlockItem.ifVisible(snapshot, found).isPresent())
                .orElseThrow(() -> new CarpError(
                        409,
                        7,
                        "Block not found at offset. Are you sure your database is synchronized? Offset used was "
                                + request.offset()));
        return new LatestBlockAnswer(
                requireNonNull(CarpBlock.at(snapshot, List.of(block.slot())).get(block.slot())));
    }
}
