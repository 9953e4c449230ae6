package dev.kedge.cardano.contract;

import dev.kedge.cardano.asset.AssetId;
import java.util.List;
import java.util.stream.Stream;

/** What a pool trades. */
public record CurrencyPair(Currency first, Currency second) {
    public CurrencyPair reversed() {
        return new CurrencyPair(second, first);
    }

    public List<AssetId> tokens() {
        return Stream.of(first, second)
                .flatMap(currency -> Stream.ofNullable(currency.token()))
                .toList();
    }
}
