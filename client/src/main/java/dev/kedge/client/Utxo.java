package dev.kedge.client;

import java.math.BigInteger;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An unspent output. Its assets go by policy and name in hex, and its datum and script are CBOR in hex. Only a pending one has no block. */
public record Utxo(
        String tx,
        int index,
        @Nullable BlockReference block,
        String address,
        BigInteger lovelace,
        Map<String, BigInteger> assets,
        @Nullable String datumHash,
        @Nullable String datum,
        @Nullable String script,
        @Nullable String scriptHash,
        boolean pending)
        implements Row {

    @Override
    public long slot() {
        return block == null ? Long.MAX_VALUE : block.slot();
    }
}
