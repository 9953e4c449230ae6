package dev.kedge.cardano.contract;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Output;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;

/** How one exchange lays out its pools and orders. */
interface DexContracts {
    /** The lovelace that an order carries through to its payout. */
    long DEPOSIT = 2_000_000;

    /** An order to swap, and the output that filled it. */
    record Swap(boolean sells, Output order, Output payout) {}

    List<Credential> poolScripts();

    List<? extends Bytes> orderKeys(int networkId);

    /** Whether it is at a pool's script, and holds a pool's token. */
    boolean isPool(Output output);

    CurrencyPair pair(DataPart poolDatum);

    /** The amount of one of its two currencies that the pool can trade. */
    default BigInteger reserve(OrderBatch batch, Currency currency) {
        return currency.heldBy(batch.pool(), 0);
    }

    List<Swap> swaps(OrderBatch batch);

    /** The lovelace in an order that is not traded. */
    long feeAndDeposit();

    static Credential script(String hash) {
        return Credential.script(HexFormat.of().parseHex(hash));
    }

    static AssetId token(String policyAndName) {
        return AssetId.parse(policyAndName).orElseThrow();
    }
}
