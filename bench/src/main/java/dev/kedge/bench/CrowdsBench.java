package dev.kedge.bench;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Checks that a balance costs the same however many outputs it adds up, and a page of holders however many there are. */
record CrowdsBench(Twins chain, int crowd, Caller api, Report report) {

    private static final int FEW_OUTPUTS = 10;
    private static final int FEW_HOLDERS = 200;
    private static final int OUTPUTS_TO_A_BLOCK = 1_000;
    private static final int BLOCKS_BELOW = 20;

    void measure() throws Exception {
        AssetId popular = AssetId.of(new PolicyId(Twins.hash(4)), new byte[] {1});
        AssetId rare = AssetId.of(new PolicyId(Twins.hash(5)), new byte[] {1});
        Credential rich = Credential.key(Twins.hash(6));
        Credential poor = Credential.key(Twins.hash(7));
        pay(crowd, popular, CrowdsBench::stranger);
        pay(FEW_HOLDERS, rare, CrowdsBench::stranger);
        pay(crowd, AssetId.of(new PolicyId(Twins.hash(8)), new byte[] {1}), number -> Twins.address(rich, 0));
        pay(FEW_OUTPUTS, AssetId.of(new PolicyId(Twins.hash(8)), new byte[] {1}), number -> Twins.address(poor, 0));
        chain.append(IntStream.range(0, BLOCKS_BELOW)
                .mapToObj(fee -> new TxBuilder().fee(fee).build())
                .toList());

        for (String below : List.of("", "&confirmations=" + BLOCKS_BELOW)) {
            String when = below.isEmpty() ? "" : ", " + BLOCKS_BELOW + " blocks down";
            String balance = "/v1/balance?assets=false" + below + "&part=payment&address=";
            compare(
                    "A balance with `assets=false` behind %,d UTxOs" + when,
                    api.get(balance + rich).get("utxos").asInt(),
                    balance + rich,
                    FEW_OUTPUTS + " UTxOs",
                    balance + poor);
            String holders = "/v1/holdings?sort=-quantity" + below + "&asset=";
            compare(
                    "The largest 100 of %,d holders" + when,
                    crowd,
                    holders + popular,
                    "of " + FEW_HOLDERS,
                    holders + rare);
        }
        compare(
                "The first 100 of %,d holders",
                crowd, "/v1/holdings?asset=" + popular, "of " + FEW_HOLDERS, "/v1/holdings?asset=" + rare);
    }

    /** Mints the asset into so many outputs, in quantities of which many tie. */
    private void pay(int outputs, AssetId asset, IntFunction<Address> payee) {
        List<ForgedTx> transactions = new ArrayList<>();
        for (int from = 0; from < outputs; from += OUTPUTS_TO_A_BLOCK) {
            TxBuilder tx = new TxBuilder().fee(from);
            long minted = 0;
            for (int number = from; number < Math.min(outputs, from + OUTPUTS_TO_A_BLOCK); number++) {
                long quantity = 1 + number * 7_919L % 1_000;
                tx.pay(payee.apply(number), 2_000_000, Map.of(asset, BigInteger.valueOf(quantity)));
                minted += quantity;
            }
            transactions.add(tx.mint(Map.of(asset, BigInteger.valueOf(minted))).build());
        }
        chain.append(transactions);
    }

    private static Address stranger(int number) {
        return Twins.address(Credential.key(Twins.hash(-1 - number)), 9);
    }

    private void compare(String what, int size, String path, String against, String otherPath) throws Exception {
        report.atMost(1.5, String.format(Locale.ROOT, what, size), against, api.compare(path, otherPath), "ms");
    }
}
