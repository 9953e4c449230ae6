package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.support.TestChain.key;

import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.ledger.model.StakeSnapshot;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A ledger's state in lines that can be compared. */
final class StateText {
    /** More than the addresses and credentials of any chain here. */
    private static final int HOLDERS = 200;

    private StateText() {}

    static List<String> whole(LedgerState state) {
        List<String> lines = withoutHolders(state);
        addBook(lines, state, Book.POINTERS);
        addBook(lines, state, Book.VOUCHERS);
        for (long holder = 0; holder < HOLDERS; holder++) {
            if (state.holders().hasAccount(holder) || state.holders().heldApart(holder) != 0) {
                lines.add("holder " + holder + " " + state.holders().hasAccount(holder) + " "
                        + state.holders().heldApart(holder));
            }
        }
        return lines;
    }

    /** Each caller of the ledger numbers the holders in its own way. */
    static List<String> withoutHolders(LedgerState state) {
        List<String> lines =
                new ArrayList<>(List.of("figures " + state.figures().all()));
        Book.ALL.stream()
                .filter(book -> !book.equals(Book.POINTERS) && !book.equals(Book.VOUCHERS))
                .forEach(book -> addBook(lines, state, book));
        Accounts accounts = state.accounts();
        for (int account = 0; account < accounts.size(); account++) {
            lines.add("account "
                    + Arrays.asList(
                            accounts.credential(account).hex(),
                            accounts.find(accounts.credential(account)),
                            accounts.standing(account),
                            accounts.balance(account),
                            accounts.credited(account),
                            accounts.stake(account),
                            accounts.pool(account),
                            accounts.drep(account)));
        }
        for (long epoch = state.epoch() - 3; epoch <= state.epoch() + 3; epoch++) {
            StakeSnapshot snapshot = state.snapshot(epoch);
            CborWriter pools = new CborWriter();
            snapshot.byPool().values().forEach(pool -> pool.write(pools));
            lines.add("snapshot " + epoch + Arrays.toString(snapshot.accounts()) + Arrays.toString(snapshot.pools())
                    + Arrays.toString(snapshot.stakes()) + Hex.of(pools.toBytes()));
        }
        return lines;
    }

    private static <K, V> void addBook(List<String> lines, LedgerState state, Book<K, V> book) {
        state.book(book)
                .forEach((key, value) -> lines.add(
                        "book " + book.number() + " " + Hex.of(book.keys().encode(key)) + " "
                                + Hex.of(book.values().encode(value))));
    }
}
