package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.Position;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.sql.Sql;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One that stakers can give their votes to. A DRep is listed at its first registration, and a predefined option at the first delegation
 * to it.
 *
 * @param drep null for a predefined option
 */
public record Representative(
        RowKey key, DrepChoice choice, @Nullable DrepRow drep) implements Row {
    private static final List<DrepChoice> OPTIONS = List.of(DrepChoice.ABSTAIN, DrepChoice.NO_CONFIDENCE);

    private static final String FIRST_DELEGATIONS = """
            SELECT n, position, rank FROM unnest(?::bytea[]) WITH ORDINALITY wanted(choice, n), LATERAL (
                SELECT position, rank FROM delegator WHERE drep = choice AND length(drep) = 1 AND position <= ?
                ORDER BY position, rank LIMIT 1) first""";

    /** Slots that no block has, under which those with voting power stand before or after all others. */
    private static final long BEFORE_THE_CHAIN = Point.GENESIS_SLOT - 1;

    private static final long AFTER_THE_CHAIN = Position.MAX_SLOT;

    /** Holds the keys of {@link #byVotingPower}. */
    public static final Range ANY_KEY = Range.ofSlots(BEFORE_THE_CHAIN, AFTER_THE_CHAIN);

    public static RowSource<Representative> all(LedgerAt ledger) {
        RowSource<Representative> options = Keyed.byOwnKeys(find(ledger, OPTIONS).stream()
                        .map(option -> new Keyed<>(option.key, option))
                        .toList())
                .map(Keyed::value);
        return RowSource.interleave(options, DrepRow.all(ledger).map(Representative::of));
    }

    /** Its keys ascend, whichever way the power goes. Equals go by id, but those with none keep the order of {@link #all}. */
    public static RowSource<Representative> byVotingPower(LedgerAt ledger, Direction order) {
        RowSource<Representative> without = all(ledger)
                .filter(one -> ledger.governance().votingPower(one.choice) == 0)
                .within(Range.upToSlot(ledger.until().slot()));
        return order == Direction.ASCENDING
                ? without.followedAfter(AFTER_THE_CHAIN - 1, withPower(ledger, order, AFTER_THE_CHAIN))
                : withPower(ledger, order, BEFORE_THE_CHAIN).followedAfter(BEFORE_THE_CHAIN, without);
    }

    /** In any order, without those that are not listed yet. */
    public static List<Representative> find(LedgerAt ledger, List<DrepChoice> choices) {
        List<Credential> dreps = choices.stream()
                .flatMap(choice -> Stream.ofNullable(choice.credential()))
                .toList();
        List<DrepChoice> options = choices.stream().filter(OPTIONS::contains).toList();
        Map<DrepChoice, RowKey> firstChosen = Sql.of(
                        FIRST_DELEGATIONS,
                        Sql.bytes(options),
                        Position.lastOf(ledger.until().slot()))
                .lookUp(ledger.snapshot().connection(), options, row -> new RowKey(row.getLong(2), row.getInt(3)));
        return Stream.concat(
                        DrepRow.find(ledger, dreps).stream().map(Representative::of),
                        firstChosen.entrySet().stream()
                                .map(first -> new Representative(first.getValue(), first.getKey(), null)))
                .toList();
    }

    public boolean is(DrepRow.Status status) {
        return status == (drep == null ? DrepRow.Status.ACTIVE : drep.status());
    }

    private static Representative of(DrepRow drep) {
        return new Representative(drep.key(), DrepChoice.of(drep.id()), drep);
    }

    /** Each is keyed by its rank within this slot. */
    private static RowSource<Representative> withPower(LedgerAt ledger, Direction order, long slot) {
        List<DrepChoice> ranked = ledger.governance().stake().dreps().entrySet().stream()
                .filter(power -> power.getValue() > 0)
                .sorted(Map.Entry.comparingByValue(order.of(Comparator.<Long>naturalOrder())))
                .map(Map.Entry::getKey)
                .toList();
        List<Keyed<DrepChoice>> keyed = IntStream.range(0, ranked.size())
                .mapToObj(rank -> new Keyed<>(new RowKey(Position.firstOf(slot), rank), ranked.get(rank)))
                .toList();
        return Keyed.byOwnKeys(keyed).then(rows -> {
            Map<DrepChoice, Representative> found = find(
                            ledger, rows.stream().map(Keyed::value).toList())
                    .stream()
                    .collect(Collectors.toMap(Representative::choice, one -> one));
            return rows.stream()
                    .map(row -> requireNonNull(found.get(row.value())).at(row.key()))
                    .toList();
        });
    }

    private Representative at(RowKey other) {
        return new Representative(other, choice, drep);
    }
}
