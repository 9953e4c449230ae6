package dev.kedge.api.items;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.blocks.LinkRow;
import dev.kedge.store.governance.VoteRow;
import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.CredentialRow;
import dev.kedge.store.ledger.CommitteeMemberRow;
import dev.kedge.store.ledger.DrepRow;
import dev.kedge.store.ledger.EpochRow;
import dev.kedge.store.ledger.PoolRow;
import dev.kedge.store.ledger.ProposalRow;
import dev.kedge.store.ledger.RewardRow;
import dev.kedge.store.ledger.StakeRow;
import dev.kedge.store.mints.MintRow;
import dev.kedge.store.outputs.MovementRow;
import dev.kedge.store.outputs.OutputLife;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.pending.PendingTx;
import dev.kedge.store.pending.SentTx;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.Visibility;
import dev.kedge.store.scripts.DatumRow;
import dev.kedge.store.scripts.ScriptRow;
import dev.kedge.store.staking.CertificateRow;
import dev.kedge.store.staking.DelegationRow;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxRow;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The access rule for each type of row. A type that is no v1 list's is judged as the row of one, so that an authorizer sees one form of
 * each item. A new type of row cannot be served until it is here.
 */
final class RowRules {
    /** Keeps those of the rows that the caller may see. */
    private interface Rule<R> {
        List<R> visible(Snapshot snapshot, List<R> rows);
    }

    private static final Map<Class<?>, Rule<?>> BY_TYPE = new HashMap<>();

    static {
        add(TxRow.class, ListVisibility.TRANSACTIONS::visible);
        add(AddressRow.class, ListVisibility.ADDRESSES::visible);
        add(AssetRow.class, ListVisibility.ASSETS::visible);
        add(MintRow.class, ListVisibility.MINTS::visible);
        add(UtxoRow.class, ListVisibility.UTXOS::visible);
        add(MovementRow.class, ListVisibility.MOVEMENTS::visible);
        add(CertificateRow.class, ListVisibility.CERTIFICATES::visible);
        add(VoteRow.class, ListVisibility.VOTES::visible);
        add(EpochRow.class, ListVisibility.EPOCHS::visible);
        add(PoolRow.class, ListVisibility.POOLS::visible);
        add(StakeRow.class, ListVisibility.STAKES::visible);
        add(RewardRow.class, ListVisibility.REWARDS::visible);
        add(DrepRow.class, ListVisibility.DREPS::visible);
        add(ProposalRow.class, ListVisibility.PROPOSALS::visible);
        add(CommitteeMemberRow.class, ListVisibility.COMMITTEE::visible);
        add(
                Touch.class,
                asRows(ListVisibility.TRANSACTIONS, TxRow::load, row -> new Touch(row.key(), row.relations())));
        add(Address.class, asRows(ListVisibility.ADDRESSES, AddressRow::find, AddressRow::address));
        add(Credential.class, asRows(ListVisibility.CREDENTIALS, CredentialRow::find, CredentialRow::credential));
        add(AssetId.class, asRows(ListVisibility.ASSETS, RowRules::assets, AssetRow::asset));
        add(BlockRef.class, asRows(ListVisibility.BLOCKS, RowRules::blocks, BlockRow::block));
        add(DelegationRow.class, naming(row -> List.of(row.staker())));
        // A spent output is judged as it was while unspent.
        add(OutputLife.class, naming(row -> List.of(row.output())));
        // A boundary block holds nothing to judge it by.
        add(
                LinkRow.class,
                naming(row ->
                        row.isBoundary() ? List.of() : List.of(new BlockRef(row.hash(), row.slot(), row.height()))));
        add(SentTx.class, ListVisibility.PENDING::visible);
        add(PendingTx.class, naming(row -> List.of(row.sent())));
        add(DatumRow.class, naming(RowRules::transactionOf));
        add(
                ScriptRow.class,
                (snapshot, rows) -> scripts(snapshot, rows, row -> row.script().hash()));
    }

    private RowRules() {}

    /** Keeps the rows that the caller may see, in order. They may be of several types. */
    static <R> List<R> visible(Snapshot snapshot, List<R> rows) {
        // Also where nothing is hidden, so that any test of a route finds a missing rule.
        rows.forEach(RowRules::ruleFor);
        if (hidesNothing(snapshot)) {
            return rows;
        }
        Set<R> shown = new HashSet<>();
        rows.stream()
                .collect(Collectors.groupingBy(RowRules::ruleFor))
                .forEach((rule, some) -> shown.addAll(rule.visible(snapshot, some)));
        return rows.stream().filter(shown::contains).toList();
    }

    /** Keeps the rows whose subjects are all visible. */
    static <R> List<R> bySubjects(Snapshot snapshot, List<R> rows, Function<R, List<?>> subjects) {
        if (hidesNothing(snapshot)) {
            return rows;
        }
        List<Object> named = rows.stream()
                .<Object>flatMap(row -> subjects.apply(row).stream())
                .distinct()
                .toList();
        Set<Object> shown = Set.copyOf(visible(snapshot, named));
        return rows.stream()
                .filter(row -> shown.containsAll(subjects.apply(row)))
                .toList();
    }

    /** A script is shown if the transaction that first spelt it out is, unless it is a hidden credential or policy. */
    static <R extends Row> List<R> scripts(Snapshot snapshot, List<R> rows, Function<R, Credential> hash) {
        List<R> open = rows.stream()
                .filter(row -> !snapshot.scope().hidesScript(hash.apply(row)))
                .toList();
        return bySubjects(snapshot, open, RowRules::transactionOf);
    }

    static boolean hidesNothing(Snapshot snapshot) {
        return !ListVisibility.CREDENTIALS.canHide(snapshot) && !ListVisibility.ASSETS.canHide(snapshot);
    }

    @SuppressWarnings("unchecked") // Each rule is filed under the type that it takes.
    private static <R> Rule<R> ruleFor(R row) {
        return (Rule<R>) requireNonNull(
                BY_TYPE.get(row.getClass()),
                () -> "No access rule judges a " + row.getClass().getName() + ". Add one to RowRules.");
    }

    private static <R> void add(Class<R> type, Rule<R> rule) {
        BY_TYPE.put(type, rule);
    }

    private static <R> Rule<R> naming(Function<R, List<?>> subjects) {
        return (snapshot, rows) -> bySubjects(snapshot, rows, subjects);
    }

    /** Judges each thing as its row in a v1 list, which is looked up only if that list can hide any. */
    private static <T, R> Rule<T> asRows(
            Visibility<R> list, BiFunction<Snapshot, List<T>, List<R>> find, Function<R, T> thing) {
        return (snapshot, things) -> list.canHide(snapshot)
                ? list.visible(snapshot, find.apply(snapshot, things)).stream()
                        .map(thing)
                        .toList()
                : things;
    }

    private static List<Touch> transactionOf(Row row) {
        return List.of(new Touch(new RowKey(row.key().position(), 0), 0));
    }

    private static List<AssetRow> assets(Snapshot snapshot, List<AssetId> assets) {
        return AssetRow.find(snapshot, assets.stream().map(AssetId::fingerprint).toList());
    }

    private static List<BlockRow> blocks(Snapshot snapshot, List<BlockRef> blocks) {
        return List.copyOf(
                BlockRow.at(snapshot, blocks.stream().map(BlockRef::slot).toList())
                        .values());
    }
}
