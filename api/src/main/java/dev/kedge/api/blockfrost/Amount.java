package dev.kedge.api.blockfrost;

import dev.kedge.api.items.OutputView;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.access.Scope;
import dev.kedge.store.holdings.Value;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;

/** A quantity of lovelace or of one asset. */
record Amount(String unit, String quantity) {
    static final String LOVELACE = "lovelace";

    static List<Amount> of(Output output, Scope scope) {
        return of(output.lovelace(), output.assets(), scope);
    }

    static List<Amount> of(Value value, Scope scope) {
        return of(value.lovelace(), value.assets(), scope);
    }

    static List<Amount> of(BigInteger lovelace, SortedMap<AssetId, BigInteger> assets, Scope scope) {
        List<Amount> amounts = new ArrayList<>(List.of(new Amount(LOVELACE, lovelace.toString())));
        OutputView.quantities(assets, scope).forEach((unit, quantity) -> amounts.add(new Amount(unit, quantity)));
        return amounts;
    }
}
