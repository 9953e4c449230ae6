package dev.kedge.client;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A transaction. The last five components are null unless they were included.
 *
 * @param valid false if its scripts failed: then only its collateral was taken
 * @param fee null if it follows from outputs older than the index
 * @param relations how it touches the addresses asked for
 * @param inputs the outputs that it consumed
 * @param metadata by label
 * @param change what it did to the addresses asked for; null too if one of its inputs is older than the index
 */
public record Transaction(
        String hash,
        BlockReference block,
        int index,
        boolean valid,
        @Nullable BigInteger fee,
        @Nullable BigInteger ttl,
        List<String> relations,
        @Nullable String cbor,
        @Nullable List<Input> inputs,
        @Nullable List<Output> outputs,
        @Nullable Map<String, Metadatum> metadata,
        @Nullable Change change)
        implements Row {

    /** What was added to some addresses' outputs, less what was taken. Assets go by policy and name in hex, and none is zero. */
    public record Change(BigInteger lovelace, Map<String, BigInteger> assets) {}

    /** An output that was consumed. Only its transaction and index are known if it is older than the index. */
    public record Input(
            String tx,
            int index,
            @Nullable String address,
            @Nullable BigInteger lovelace,
            @Nullable Map<String, BigInteger> assets,
            @Nullable String datumHash,
            @Nullable String datum,
            @Nullable String script,
            @Nullable String scriptHash) {}

    /**
     * An output that was created. Its assets go by policy and name in hex, and its datum and script are CBOR in hex.
     *
     * @param spent null in a list, and for a stranger's output on a matched index
     * @param spentBy null while it is unspent, where the access rules hide the spender, and in a list
     */
    public record Output(
            int index,
            String address,
            BigInteger lovelace,
            Map<String, BigInteger> assets,
            @Nullable String datumHash,
            @Nullable String datum,
            @Nullable String script,
            @Nullable String scriptHash,
            @Nullable Boolean spent,
            @Nullable Spender spentBy) {}

    @Override
    public long slot() {
        return block.slot();
    }
}
