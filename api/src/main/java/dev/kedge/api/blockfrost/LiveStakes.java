package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.Spellings;
import dev.kedge.cardano.address.Credential;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.holdings.OutputSum;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.ledger.StoredAccount;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** What each account has in its outputs and as rewards. */
final class LiveStakes {
    private LiveStakes() {}

    static Map<Credential, BigInteger> of(Call call, List<Credential> stakers) {
        Map<Credential, Long> rewards = StoredAccount.balancesOf(call.ledger(), stakers);
        return stakers.stream()
                .collect(Collectors.toMap(
                        staker -> staker,
                        staker -> OutputSum.of(
                                        call.snapshot(),
                                        new Owners(Set.of(staker), Owners.Part.STAKE),
                                        call.until(),
                                        false,
                                        ListVisibility.UTXOS)
                                .value()
                                .lovelace()
                                .add(BigInteger.valueOf(rewards.getOrDefault(staker, 0L)))));
    }

    /** A page of the delegators of a pool or a DRep. The function takes a stake address and its lovelace. */
    static Listing.Page ofDelegators(
            Call call, RowSource<Keyed<Credential>> accounts, BiFunction<String, String, ?> item) {
        return call.state(call.shown().naming(accounts, row -> List.of(row.value())), call.until()::slot)
                .render(rows -> {
                    List<Credential> stakers = rows.stream().map(Keyed::value).toList();
                    Map<Credential, BigInteger> stakes = of(call, stakers);
                    return stakers.stream()
                            .map(staker -> item.apply(
                                    Spellings.stakeAddress(call.snapshot(), staker),
                                    requireNonNull(stakes.get(staker)).toString()))
                            .toList();
                });
    }
}
