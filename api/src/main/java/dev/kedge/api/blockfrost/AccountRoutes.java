package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.Route;
import dev.kedge.api.node.ParameterSource;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.staking.CertificateRow;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxPositions;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lists under /accounts, and its totals. */
final class AccountRoutes {

    record AccountTotals(String stakeAddress, @JsonUnwrapped Totals totals) {}

    record AddressInTransaction(
            String address, @JsonUnwrapped InHistory place) {}

    record Event(
            String txHash,
            long txSlot,
            long blockTime,
            long blockHeight,
            @JsonUnwrapped Object what) {}

    record Delegated(long activeEpoch, String amount, String poolId) {}

    record Registered(String action, @Nullable String deposit) {}

    record Paid(String amount) {}

    private AccountRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.list(
                        "/accounts/{}/utxos",
                        call -> new Subjects(call).pageOfAccount(owners -> Utxos.ofAddress(Utxos.of(call, owners)))),
                route.list("/accounts/{}/transactions", AccountRoutes::transactions),
                route.list("/accounts/{}/addresses", call -> new AccountAddresses(call, account(call)).page()),
                route.list("/accounts/{}/addresses/assets", call -> new AccountAssets(call, account(call)).page()),
                route.one(
                        "/accounts/{}/addresses/total",
                        call -> new AccountTotals(call.argument(), Totals.of(call, account(call)))),
                route.list(
                        "/accounts/{}/rewards",
                        call -> new Subjects(call)
                                .ledgerAccount()
                                .map(account -> new AccountRewards(call, account).page())
                                .orElseGet(call::emptyList)),
                route.list("/accounts/{}/delegations", AccountRoutes::delegations),
                route.list("/accounts/{}/registrations", AccountRoutes::registrations),
                route.list("/accounts/{}/withdrawals", AccountRoutes::withdrawals),
                route.list("/accounts/{}/mirs", AccountRoutes::instantRewards));
    }

    private static Owners account(Call call) {
        return new Subjects(call).account(false);
    }

    private static Listing.Page transactions(Call call) {
        Owners owners = new Subjects(call).account(true);
        RowSource<Touch> history = new Subjects(call).history(owners, Owners.MOVED);
        return call.events(call.shown().parts(history, true, loaded -> addressesIn(call, loaded, owners)))
                .within(call.bounded())
                .renderAt((row, location) -> new AddressInTransaction(row.value(), InHistory.of(call, row, location)));
    }

    /** The addresses go by the age of their oldest output in the transaction, so those that it spends from come first. */
    private static List<String> addressesIn(Call call, LoadedTx loaded, Owners owners) {
        Map<OutputRef, Output> spent = new HashMap<>(loaded.consumed());
        spent.values().removeIf(output -> !owners.own(output.address()));
        List<OutputRef> byAge = new ArrayList<>(spent.keySet());
        if (spent.values().stream().map(Output::address).distinct().count() > 1) {
            Map<Hash, Long> positions = TxPositions.of(
                    call.snapshot(),
                    byAge.stream().map(OutputRef::tx).distinct().toList());
            byAge.sort(Comparator.comparing(ref -> new RowKey(requireNonNull(positions.get(ref.tx())), ref.index())));
        }
        return Stream.concat(byAge.stream().map(ref -> requireNonNull(spent.get(ref))), loaded.tx().produces().stream())
                .map(Output::address)
                .filter(owners::own)
                .distinct()
                .map(Address::toString)
                .toList();
    }

    private static Listing.Page delegations(Call call) {
        return events(
                call,
                Relation.STAKE_DELEGATION.bit(),
                (loaded, staker) -> loaded.tx().certificates().stream()
                        .filter(certificate -> staker.equals(certificate.named(Relation.STAKE_DELEGATION)))
                        .map(certificate -> new Delegated(
                                CertificateRoutes.activeEpoch(call, loaded.key()),
                                loaded.tx().producedLovelace().toString(),
                                CertificateRoutes.poolOf(certificate))));
    }

    private static Listing.Page registrations(Call call) {
        return events(
                call,
                Relation.mask(Relation.STAKE_REGISTRATION, Relation.STAKE_DEREGISTRATION),
                (loaded, staker) -> loaded.tx().certificates().stream()
                        .flatMap(certificate -> staker.equals(certificate.named(Relation.STAKE_REGISTRATION))
                                ? Stream.of(new Registered("registered", deposit(call, loaded, certificate)))
                                : Stream.of(new Registered("deregistered", null))
                                        .filter(any ->
                                                staker.equals(certificate.named(Relation.STAKE_DEREGISTRATION)))));
    }

    /** The older kind of certificate does not state it. It is then null where the index lacks the epoch's parameters. */
    private static @Nullable String deposit(Call call, LoadedTx loaded, Certificate registration) {
        long epoch = call.snapshot().network().timeline().epochOf(loaded.key().slot());
        return Optional.ofNullable(registration.deposit())
                .or(() -> ParameterSource.inIndex(call.snapshot(), epoch).map(ProtocolParameters::stakeDeposit))
                .map(BigInteger::toString)
                .orElse(null);
    }

    private static Listing.Page withdrawals(Call call) {
        return events(
                call,
                Relation.WITHDRAWAL.bit(),
                (loaded, staker) -> loaded.tx().withdrawals().stream()
                        .filter(taken -> staker.equals(taken.account().stake()))
                        .map(taken -> new Paid(taken.lovelace().toString())));
    }

    private static Listing.Page instantRewards(Call call) {
        return events(
                call,
                Relation.MIR_RECIPIENT.bit(),
                (loaded, staker) -> loaded.tx().certificates().stream()
                        .flatMap(certificate -> Stream.ofNullable(certificate.instantRewards()))
                        .flatMap(move -> Stream.ofNullable(move.rewards().get(staker)))
                        .map(lovelace -> new Paid(lovelace.toString())));
    }

    /** Lists what a function finds in each valid transaction with one of these relations to the account. */
    private static Listing.Page events(Call call, int relations, BiFunction<LoadedTx, Credential, Stream<?>> find) {
        Owners owners = account(call);
        Credential staker = owners.credentials().get(0);
        Function<LoadedTx, List<Object>> parts = loaded ->
                loaded.tx().valid() ? List.copyOf(find.apply(loaded, staker).toList()) : List.of();
        RowSource<Touch> history = new Subjects(call).history(owners, relations);
        // Certificates outlast the history that leads to them.
        RowSource<Touch> transactions = call.coverage()
                .prunedTo()
                .filter(last -> relations != Relation.WITHDRAWAL.bit())
                .map(last -> CertificateRow.transactionsNaming(call.snapshot(), staker)
                        .followedAfter(last.slot(), history))
                .orElse(history);
        return call.events(call.shown().parts(transactions, false, parts)).renderAt((row, location) -> {
            InHistory tx = InHistory.of(call, row, location);
            return new Event(tx.txHash(), tx.slot(), tx.blockTime(), tx.blockHeight(), row.value());
        });
    }
}
