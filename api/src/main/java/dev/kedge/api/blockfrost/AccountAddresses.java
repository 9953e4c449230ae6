package dev.kedge.api.blockfrost;

import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.rows.AddressRow;
import dev.kedge.query.rows.LastChange;
import dev.kedge.query.rows.LoadedTx;
import dev.kedge.query.rows.Owners;
import dev.kedge.query.rows.Tokens;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The addresses of an account that an output has paid, by the first such output. */
record AccountAddresses(Call call, Owners account) {
    /** Up to a page of addresses are all read and sorted, which costs no more than a page does. */
    private static final int MOST_TO_SORT = 100;

    List<Map<String, String>> page() {
        call.lastChangedAt(
                () -> new LastChange(call.snapshot(), call.until()).ofOutputs(account, Tokens.any(call.snapshot())));
        RowSource<Keyed<FirstOutput>> paid = new VisibleRows(call.snapshot())
                .byKey(byFirstMention(), row -> row.value().address());
        if (named().scan(call.upToUntil(), Direction.ASCENDING, MOST_TO_SORT + 1)
                        .stoppedAt()
                != null) {
            return call.page(
                    paid,
                    call.upToUntil(),
                    rows -> rows.stream().map(row -> item(row.value())).toList());
        }
        List<FirstOutput> all = new ArrayList<>();
        paid.forEach(call.upToUntil(), MOST_TO_SORT + 1, rows -> rows.forEach(row -> all.add(row.value())));
        all.sort(Comparator.comparing(FirstOutput::key));
        return call.page(all.stream().map(AccountAddresses::item).toList());
    }

    private static Map<String, String> item(FirstOutput first) {
        return Map.of("address", first.address().toString());
    }

    private RowSource<AddressRow> named() {
        return AddressRow.stakedBy(call.snapshot(), account.credentials().get(0));
    }

    /**
     * The index has each address at the first transaction that names it. That transaction also pays it, unless the address stands only in
     * an output that was not created, such as an unused collateral return.
     */
    private RowSource<Keyed<FirstOutput>> byFirstMention() {
        RowSource<AddressRow> named = named();
        RowSource<Keyed<Long>> transactions = named.then(rows -> rows.stream()
                .map(row -> row.key().position())
                .distinct()
                .map(position -> new Keyed<>(new RowKey(position, 0), position))
                .toList());
        return LoadedTx.parts(call.snapshot(), transactions, false, loaded -> firstNamedIn(loaded, named));
    }

    private List<FirstOutput> firstNamedIn(LoadedTx loaded, RowSource<AddressRow> named) {
        long position = loaded.key().position();
        Set<Address> unpaid = new LinkedHashSet<>();
        named.forEach(
                new Range(loaded.key(), RowKey.lastOfTx(position)),
                RangeScan.LARGEST_READ,
                rows -> rows.forEach(row -> unpaid.add(row.address())));
        List<FirstOutput> paid = new ArrayList<>();
        for (Output output : loaded.tx().produces()) {
            if (unpaid.remove(output.address())) {
                paid.add(new FirstOutput(new RowKey(position, output.index()), output.address()));
            }
        }
        unpaid.forEach(address -> FirstOutput.of(call, new Owners(Set.of(address), Owners.Part.EITHER))
                .ifPresent(paid::add));
        return paid;
    }
}
