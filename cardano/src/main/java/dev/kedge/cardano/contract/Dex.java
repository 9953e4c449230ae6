package dev.kedge.cardano.contract;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Version 1 of an exchange on mainnet, in the order in which Carp lists them. */
public enum Dex {
    WING_RIDERS("WingRiders", new WingRiders()),
    SUNDAE_SWAP("SundaeSwap", new SundaeSwap()),
    MINSWAP("MinSwap", new Minswap());

    private final String title;

    @SuppressWarnings("ImmutableEnumChecker") // None has a field that changes.
    private final DexContracts contracts;

    Dex(String title, DexContracts contracts) {
        this.title = title;
        this.contracts = contracts;
    }

    /** The payment credentials of its pools. */
    public List<Credential> poolScripts() {
        return contracts.poolScripts();
    }

    /** The addresses or the payment credentials at which its orders wait. */
    public List<? extends Bytes> orderKeys(int networkId) {
        return contracts.orderKeys(networkId);
    }

    public boolean hasPoolIn(Transaction tx) {
        return batchOf(tx, Map.of()).isPresent();
    }

    /** The pair of currencies that the transaction's pool trades; empty if it has no pool of this exchange. */
    public Optional<CurrencyPair> pairIn(Transaction tx) {
        return batchOf(tx, Map.of()).map(OrderBatch::pair);
    }

    public Optional<DexEvent> reservesAfter(Transaction tx) {
        return batchOf(tx, Map.of())
                .flatMap(batch -> DataPart.tryReading(() -> Optional.of(new DexEvent(
                        this,
                        DexEvent.Kind.RESERVES,
                        batch.pair(),
                        contracts.reserve(batch, batch.pair().first()),
                        contracts.reserve(batch, batch.pair().second())))))
                .filter(DexEvent::isPossible);
    }

    /**
     * An order that cannot be read, or has no payout, is passed over.
     *
     * @param consumed the outputs that it spent. Those that are no orders may be left out.
     */
    public List<DexEvent> swapsIn(Transaction tx, Map<OutputRef, Output> consumed) {
        return batchOf(tx, consumed).stream()
                .flatMap(batch -> contracts.swaps(batch).stream().map(swap -> event(batch.pair(), swap)))
                .filter(DexEvent::isPossible)
                .toList();
    }

    @Override
    public String toString() {
        return title;
    }

    /** Anyone can pay to a pool's script, so an output counts only with the token that the exchange gives its pools. */
    private Optional<OrderBatch> batchOf(Transaction tx, Map<OutputRef, Output> consumed) {
        List<Output> pools =
                tx.valid() ? tx.outputs().stream().filter(contracts::isPool).toList() : List.of();
        Map<Hash, Span> datums = pools.isEmpty() ? Map.of() : tx.datums();
        return pools.stream()
                .filter(pool -> datums.containsKey(pool.datumHash()))
                .findFirst()
                .flatMap(pool -> DataPart.tryReading(() -> {
                    DataPart datum = DataPart.of(requireNonNull(datums.get(pool.datumHash())));
                    return Optional.of(new OrderBatch(tx, consumed, datums, pool, datum, contracts.pair(datum)));
                }));
    }

    private DexEvent event(CurrencyPair pair, DexContracts.Swap swap) {
        CurrencyPair paidAndReceived = swap.sells() ? pair : pair.reversed();
        BigInteger paid = paidAndReceived.first().heldBy(swap.order(), contracts.feeAndDeposit());
        BigInteger received = paidAndReceived.second().heldBy(swap.payout(), DexContracts.DEPOSIT);
        return swap.sells()
                ? new DexEvent(this, DexEvent.Kind.SELL, pair, paid, received)
                : new DexEvent(this, DexEvent.Kind.BUY, pair, received, paid);
    }
}
