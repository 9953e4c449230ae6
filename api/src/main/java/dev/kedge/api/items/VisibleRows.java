package dev.kedge.api.items;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.CredentialRow;
import dev.kedge.store.outputs.OutputLife;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.Visibility;
import dev.kedge.store.scripts.DatumRow;
import dev.kedge.store.scripts.ScriptRow;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxPositions;
import dev.kedge.store.transactions.TxRow;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What the access rules leave of the things in the answers of other APIs. Each is judged as the row of its v1 list. */
public record VisibleRows(Snapshot snapshot) {

    public RowSource<Touch> transactions(RowSource<Touch> touches) {
        return ListVisibility.TRANSACTIONS.canHide(snapshot)
                ? ListVisibility.TRANSACTIONS
                        .over(snapshot, touches.then(some -> TxRow.load(snapshot, some)))
                        .map(row -> new Touch(row.key(), row.relations()))
                : touches;
    }

    /** One that is on the chain by this block. A matched index refuses one that it does not keep. */
    public Optional<TxRow> transaction(Hash hash, BlockRef until) {
        snapshot.coverage().requireTransactions(List.of(hash));
        List<Long> byThen = TxPositions.of(snapshot, hash).stream()
                .filter(position -> Position.slot(position) <= until.slot())
                .toList();
        return snapshot.coverage()
                .find(
                        "Transaction " + hash,
                        () -> ListVisibility.TRANSACTIONS.visible(snapshot, TxRow.at(snapshot, byThen)).stream()
                                .findFirst());
    }

    /** One that was minted by this block. */
    public Optional<AssetRow> asset(Fingerprint wanted, BlockRef until) {
        return ListVisibility.ASSETS.visible(snapshot, AssetRow.find(snapshot, List.of(wanted))).stream()
                .filter(row -> row.key().slot() <= until.slot())
                .findFirst();
    }

    /** Of the transactions at these positions. */
    public List<Long> positions(List<Long> positions) {
        if (!ListVisibility.TRANSACTIONS.canHide(snapshot)) {
            return positions;
        }
        return ListVisibility.TRANSACTIONS.visible(snapshot, TxRow.at(snapshot, positions)).stream()
                .map(row -> row.key().position())
                .toList();
    }

    public List<BlockRef> blocks(List<BlockRef> blocks) {
        return ListVisibility.BLOCKS.canHide(snapshot)
                ? ListVisibility.BLOCKS
                        .visible(
                                snapshot,
                                blocks.stream()
                                        .map(block -> BlockRow.of(snapshot, block))
                                        .toList())
                        .stream()
                        .map(BlockRow::block)
                        .toList()
                : blocks;
    }

    /** A spent output is judged as it was while unspent. */
    public RowSource<OutputLife> outputs(RowSource<OutputLife> source) {
        if (!ListVisibility.UTXOS.canHide(snapshot)) {
            return source;
        }
        return source.then(rows -> {
            Set<UtxoRow> visible = Set.copyOf(ListVisibility.UTXOS.visible(
                    snapshot, rows.stream().map(OutputLife::output).toList()));
            return rows.stream().filter(row -> visible.contains(row.output())).toList();
        });
    }

    /** Those that a visible transaction was the first to spell out, by this block. */
    public List<DatumRow> datums(Set<Hash> hashes, BlockRef until) {
        List<DatumRow> found = DatumRow.find(snapshot, hashes).stream()
                .filter(row -> row.key().slot() <= until.slot())
                .toList();
        Set<Long> visible = Set.copyOf(positions(
                found.stream().map(row -> row.key().position()).distinct().toList()));
        return found.stream()
                .filter(row -> visible.contains(row.key().position()))
                .toList();
    }

    public Optional<DatumRow> datum(Hash hash, BlockRef until) {
        return datums(Set.of(hash), until).stream().findFirst();
    }

    /** Likewise, unless it is a hidden credential or policy. A matched index refuses one that it lacks. */
    public Optional<ScriptRow> script(Credential hash, BlockRef until) {
        return snapshot.coverage()
                .find(
                        "Script " + hash.hashHex(),
                        () -> ScriptRow.find(snapshot, hash)
                                .filter(row -> !snapshot.scope().hidesScript(hash) && showsFirstSeen(row, until)));
    }

    public boolean showsFirstSeen(Row row, BlockRef until) {
        return row.key().slot() <= until.slot()
                && ListVisibility.showsTransaction(snapshot, row.key().position());
    }

    /** The rows whose assets are all visible. */
    public <R> RowSource<R> byAssets(RowSource<R> source, Function<R, List<AssetId>> assetsOf) {
        return source.then(rows -> {
            Set<AssetId> visible = assets(
                    rows.stream().flatMap(row -> assetsOf.apply(row).stream()).collect(Collectors.toSet()));
            return rows.stream()
                    .filter(row -> visible.containsAll(assetsOf.apply(row)))
                    .toList();
        });
    }

    /** The rows whose address or credential is visible. */
    public <R> RowSource<R> byKey(RowSource<R> source, Function<R, Bytes> key) {
        return byKey(key).over(snapshot, source);
    }

    /** Judges each row by its address or credential. */
    public <R> Visibility<R> byKey(Function<R, Bytes> key) {
        return new Visibility<>(
                "",
                scope -> true,
                (same, rows) -> {
                    Set<Bytes> visible = keys(rows.stream().map(key).toList());
                    return rows.stream()
                            .filter(row -> visible.contains(key.apply(row)))
                            .toList();
                },
                (same, rows) -> List.of());
    }

    /** Of these addresses and credentials. */
    public Set<Bytes> keys(Collection<? extends Bytes> keys) {
        if (!ListVisibility.CREDENTIALS.canHide(snapshot)) {
            return Set.copyOf(keys);
        }
        Set<Bytes> visible = new HashSet<>();
        ListVisibility.CREDENTIALS
                .visible(snapshot, CredentialRow.find(snapshot, only(Credential.class, keys)))
                .forEach(row -> visible.add(row.credential()));
        ListVisibility.ADDRESSES
                .visible(snapshot, AddressRow.find(snapshot, only(Address.class, keys)))
                .forEach(row -> visible.add(row.address()));
        return visible;
    }

    public Set<AssetId> assets(Set<AssetId> assets) {
        if (!ListVisibility.ASSETS.canHide(snapshot)) {
            return assets;
        }
        return ListVisibility.ASSETS
                .visible(
                        snapshot,
                        AssetRow.find(
                                snapshot,
                                assets.stream().map(AssetId::fingerprint).toList()))
                .stream()
                .map(AssetRow::asset)
                .collect(Collectors.toSet());
    }

    private static <T> List<T> only(Class<T> kind, Collection<? extends Bytes> keys) {
        return keys.stream().filter(kind::isInstance).map(kind::cast).distinct().toList();
    }
}
