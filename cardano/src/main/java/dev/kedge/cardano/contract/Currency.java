package dev.kedge.cardano.contract;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Output;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Ada, or a token. */
public record Currency(@Nullable AssetId token) {
    public static final Currency ADA = new Currency(null);

    /** The amount of this currency in the output, less the lovelace that is there for fees and deposits. */
    BigInteger heldBy(Output output, long lovelaceAside) {
        return token == null
                ? output.lovelace().subtract(BigInteger.valueOf(lovelaceAside))
                : output.assets().getOrDefault(token, BigInteger.ZERO);
    }
}
