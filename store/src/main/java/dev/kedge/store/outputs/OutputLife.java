package dev.kedge.store.outputs;

import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import org.jspecify.annotations.Nullable;

/**
 * An output that the ledger created, spent or not.
 *
 * @param spender the position of the transaction that had spent it by some block; null if none had
 */
public record OutputLife(UtxoRow output, @Nullable Long spender) implements Row {
    @Override
    public RowKey key() {
        return output.key();
    }
}
