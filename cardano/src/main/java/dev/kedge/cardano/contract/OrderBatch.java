package dev.kedge.cardano.contract;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A transaction that leaves a pool in a new state, with the orders that it may have filled.
 *
 * @param datums those that the transaction spells out
 */
record OrderBatch(
        Transaction tx,
        Map<OutputRef, Output> consumed,
        Map<Hash, Span> datums,
        Output pool,
        DataPart poolDatum,
        CurrencyPair pair) {

    /**
     * What an order to swap asks for.
     *
     * @param receiver an address, as Plutus writes one
     */
    record Request(boolean sells, DataPart receiver) {}

    Optional<DataPart> datumOf(Output output) {
        return Optional.ofNullable(output.datum() != null ? output.datum() : datums.get(output.declaredDatumHash()))
                .map(DataPart::of);
    }

    /** Pairs orders that name their receiver with payouts. In the order written, each takes the first free output to its receiver. */
    List<DexContracts.Swap> swapsByReceiver(Predicate<Address> isOrder, Function<DataPart, Optional<Request>> request) {
        List<Output> payouts = new ArrayList<>(tx.outputs());
        List<DexContracts.Swap> swaps = new ArrayList<>();
        for (OutputRef input : tx.inputs()) {
            Output order = consumed.get(input);
            if (order != null && isOrder.test(order.address())) {
                DataPart.tryReading(() -> datumOf(order)
                                .flatMap(request)
                                .flatMap(asked -> take(payouts, asked.receiver())
                                        .map(payout -> new DexContracts.Swap(asked.sells(), order, payout))))
                        .ifPresent(swaps::add);
            }
        }
        return swaps;
    }

    private static Optional<Output> take(List<Output> payouts, DataPart receiver) {
        Credential payment = Credential.key(receiver.at(0, 0).bytes(Credential.HASH_SIZE));
        Credential stake = Credential.key(receiver.at(1, 0, 0, 0).bytes(Credential.HASH_SIZE));
        Optional<Output> payout = payouts.stream()
                .filter(output -> payment.equals(output.address().payment())
                        && stake.equals(output.address().stake()))
                .findFirst();
        payout.ifPresent(payouts::remove);
        return payout;
    }
}
