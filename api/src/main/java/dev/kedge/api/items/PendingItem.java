package dev.kedge.api.items;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.store.pending.SentTx;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Doc("A transaction that was sent through this index, and that no block has yet.")
public record PendingItem(
        String hash,
        @Doc("When it was sent.") String arrived,
        @JsonUnwrapped TransactionItem.@Nullable Changed changed) {

    public static List<PendingItem> of(List<SentTx> transactions) {
        return transactions.stream().map(sent -> of(sent, null)).toList();
    }

    public static PendingItem of(SentTx sent, TransactionItem.@Nullable Changed changed) {
        return new PendingItem(sent.hash().hex(), sent.arrived().toString(), changed);
    }
}
