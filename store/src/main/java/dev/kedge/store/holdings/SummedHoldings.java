package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.Problem;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.balances.Balance;
import dev.kedge.store.keys.FirstAppearances;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.outputs.Unspent;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds up marks and outputs into holdings, for a block that is older than the holding table knows. */
final class SummedHoldings {
    private static final int OUTPUTS_AT_ONCE = 2_000;

    private record Held(Address address, AssetId asset) {}

    private SummedHoldings() {}

    /** Those whose asset was first seen in the range, in no order. */
    static List<HoldingRow> of(Snapshot snapshot, BlockRef until, @Nullable Owners owners, Tokens tokens, Range range) {
        MarkedOwners split =
                owners == null ? null : new MarkedOwners(snapshot, until, owners, Balance.Detail.ASSETS_BY_ADDRESS);
        RowSource<UtxoRow> outputs =
                split == null ? Holders.of(snapshot, until, tokens) : new Unspent(snapshot, until).of(split.rest());
        Map<Held, BigInteger> sums = new HashMap<>();
        outputs.filter(UtxoRow::hasAssets)
                .forEach(
                        Range.upToSlot(until.slot()),
                        OUTPUTS_AT_ONCE,
                        rows -> UtxoRow.outputs(snapshot, rows)
                                .forEachRemaining(output -> add(snapshot, output, tokens, sums)));
        if (split != null) {
            // Each owner of an address gives all that it holds, so one sum replaces another.
            split.forEachHolding((address, asset, quantity) -> {
                if (tokens.include(asset)) {
                    sums.put(new Held(address, asset), quantity);
                    requireRoom(snapshot, sums);
                }
            });
        }
        Map<Bytes, RowKey> places = FirstAppearances.of(
                snapshot, sums.keySet().stream().<Bytes>flatMap(held -> Stream.of(held.asset, held.address)));
        return sums.entrySet().stream()
                .map(sum -> new HoldingRow(
                        requireNonNull(places.get(sum.getKey().asset)),
                        requireNonNull(places.get(sum.getKey().address)),
                        sum.getKey().asset,
                        sum.getKey().address,
                        sum.getValue()))
                .filter(row -> range.contains(row.key()))
                .toList();
    }

    private static void add(Snapshot snapshot, Output output, Tokens tokens, Map<Held, BigInteger> sums) {
        output.assets().forEach((asset, quantity) -> {
            if (tokens.include(asset)) {
                sums.merge(new Held(output.address(), asset), quantity, BigInteger::add);
            }
        });
        requireRoom(snapshot, sums);
    }

    private static void requireRoom(Snapshot snapshot, Map<Held, BigInteger> sums) {
        if (sums.size() > Value.MAX_ASSETS) {
            throw new Problem(
                    Problem.Code.TOO_COSTLY,
                    "As of a block that is more than " + snapshot.network().securityParameter()
                            + " below the tip, holdings are added up in memory, and these are over " + Value.MAX_ASSETS
                            + ". Ask as of a later block, narrow the filters, or walk /v1/utxos as of this one.");
        }
    }
}
