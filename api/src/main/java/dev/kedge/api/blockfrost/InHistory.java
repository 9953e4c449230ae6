package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.kedge.api.items.TxLocation;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.transactions.Touch;

/** A transaction in a history. Blockfrost's shapes have no room for genesis, whose transactions it puts at height 0, slot 0 and index 0. */
record InHistory(
        String txHash,
        int txIndex,
        long blockHeight,
        long blockTime,
        @JsonIgnore long slot) {
    static InHistory of(Call call, Row row, TxLocation location) {
        long slot = location.block().slot();
        int index = slot == Point.GENESIS_SLOT ? 0 : Position.index(row.key().position());
        return new InHistory(
                location.tx(), index, Math.max(0, location.block().height()), call.secondsAt(slot), Math.max(0, slot));
    }

    /** A page of transactions within {@code from} and {@code to}. */
    static Listing.Page page(Call call, RowSource<Touch> transactions) {
        return call.events(transactions).within(call.bounded()).renderAt((row, location) -> of(call, row, location));
    }

    /** A page of their hashes alone. */
    static Listing.Page hashes(Call call, RowSource<Touch> transactions) {
        return call.events(transactions).renderAt((row, location) -> location.tx());
    }
}
