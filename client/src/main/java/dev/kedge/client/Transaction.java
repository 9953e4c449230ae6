package dev.kedge.client;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A transaction. The last four components are null unless they were included.
 *
 * @param valid false if its scripts failed: then only its collateral was taken
 * @param fee null if it follows from outputs older than the index
 * @param relations how it touches the addresses asked for
 * @param inputs the outputs that it consumed
 * @param metadata by label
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
        @Nullable Map<String, Metadatum> metadata)
        implements Row {
    /** An output that was consumed. Only its transaction and index are known if it is older than the index. */
    public record Input(
            String tx,
            int index,
            @Nullable String address,
            @Nullable BigInteger lovelace,
            @Nullable Map<String, BigInteger> assets,
            @Nullable String datumHash,
            @Nullable String datum,
            @Nullable String script) {}

    /** An output that was created. Its assets go by policy and name in hex, and its datum and script are CBOR in hex. */
    public record Output(
            int index,
            String address,
            BigInteger lovelace,
            Map<String, BigInteger> assets,
            @Nullable String datumHash,
            @Nullable String datum,
            @Nullable String script) {}

    @Override
    public long slot() {
        return block.slot();
    }
}
