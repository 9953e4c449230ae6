package dev.kedge.store.holdings;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.history.Received;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;

/**
 * All that one address, or one credential in one part, has received and sent.
 *
 * @param transactions how many created or spent an output of its
 */
public record OwnerTotals(Value received, Value sent, long transactions) {
    /** Reads them from running sums. Empty where those cannot tell what the caller may see as of this block. */
    public static Optional<OwnerTotals> of(Snapshot snapshot, Owners owners, BlockRef until) {
        // A voucher that Allegra took has left its balance, but was not sent.
        boolean fits = until.equals(snapshot.tip())
                && snapshot.coverage().prunedTo().isEmpty()
                && snapshot.coverage().hasHoldingsAt(until)
                && !OutputSum.judgesEachOutput(snapshot, owners)
                && owners.keys().stream()
                        .allMatch(key -> !(key instanceof Address address)
                                || (snapshot.scope().shows(address.credentials()) && !ByronAddress.isVoucher(address)));
        List<OwnerId> ids = fits ? owners.ids(snapshot).all() : List.of();
        if (ids.size() != 1) {
            return Optional.empty();
        }
        Received paid = Received.by(snapshot, ids.get(0), Value.MAX_ASSETS).orElseThrow(Value::tooManyAssets);
        Value held = new StoredBalance(snapshot, until, true).of(owners).value();
        Value received = new Value();
        Value sent = new Value();
        received.add(paid.lovelace());
        sent.add(paid.lovelace().subtract(held.lovelace()));
        paid.assets().forEach((asset, quantity) -> {
            received.add(asset, quantity);
            sent.add(asset, quantity.subtract(held.assets().getOrDefault(asset, BigInteger.ZERO)));
        });
        return Optional.of(new OwnerTotals(received, sent, paid.transactions()));
    }
}
