package dev.kedge.store.holdings;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Scope;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.Collection;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A sum of lovelace and assets, which can be negative. It holds no asset whose quantity is zero. */
public final class Value {
    /** Each takes some 500 bytes on its way into an answer. */
    public static final long MAX_ASSETS = Runtime.getRuntime().maxMemory() / 2_048;

    private final SortedMap<AssetId, BigInteger> assets = new TreeMap<>();
    private BigInteger lovelace = BigInteger.ZERO;

    /** What a transaction did to those of the owners' outputs that the scope shows. Null if a partial index lacks an input. */
    public static @Nullable Value changeBy(LoadedTx loaded, Owners owners, Snapshot snapshot) {
        // What a matched index lacks besides is strangers'.
        if (!snapshot.coverage().hasWholePast() && !loaded.hasAllInputs()) {
            return null;
        }
        return changeBy(loaded.tx().produces(), loaded.consumed().values(), owners, snapshot.scope());
    }

    public static Value changeBy(Collection<Output> produced, Collection<Output> consumed, Owners owners, Scope scope) {
        Predicate<Output> counts = output ->
                owners.own(output.address()) && scope.shows(output.address().credentials());
        Value change = new Value();
        produced.stream().filter(counts).forEach(output -> change.add(output, UnaryOperator.identity()));
        consumed.stream().filter(counts).forEach(change::subtract);
        return change;
    }

    public BigInteger lovelace() {
        return lovelace;
    }

    public SortedMap<AssetId, BigInteger> assets() {
        return assets;
    }

    public void add(BigInteger more) {
        lovelace = lovelace.add(more);
    }

    public void add(AssetId asset, BigInteger quantity) {
        if (assets.merge(asset, quantity, BigInteger::add).signum() == 0) {
            assets.remove(asset);
        }
        if (assets.size() > MAX_ASSETS) {
            throw tooManyAssets();
        }
    }

    public static Problem tooManyAssets() {
        return new Problem(
                Problem.Code.TOO_COSTLY,
                "These keys hold over " + MAX_ASSETS
                        + " different assets, which is more than this server has the memory to add up. Ask with assets=false, and walk /v1/holdings.");
    }

    public void add(Output output) {
        add(output, UnaryOperator.identity());
    }

    public void subtract(Output output) {
        add(output, BigInteger::negate);
    }

    private void add(Output output, UnaryOperator<BigInteger> sign) {
        add(sign.apply(output.lovelace()));
        output.assets().forEach((asset, quantity) -> add(asset, sign.apply(quantity)));
    }
}
