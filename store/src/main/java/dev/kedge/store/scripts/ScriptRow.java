package dev.kedge.store.scripts;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.Mention;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.Touch;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A script, at the first transaction that spells it out.
 *
 * @param isFirst false if that one has been pruned, so that this is another
 */
public record ScriptRow(RowKey key, boolean isFirst, Script script) implements Row {
    private static final OrderedIndex CREATORS =
            OrderedIndex.of("script_output", null, "").by("script_key");

    private static final OrderedIndex ONCE_PER_TX = OrderedIndex.of("script", null, "")
            .where("hash = (SELECT hash FROM script first WHERE first.position = script.position ORDER BY 1 LIMIT 1)");

    public static Optional<ScriptRow> find(Snapshot snapshot, Credential hash, BlockRef until) {
        return new PreimageSearch<>(snapshot, until, Preimage.SCRIPT, Credential::hash, ScriptRow::byHash)
                .all(List.of(hash)).stream()
                        .map(found -> new ScriptRow(found.key(), found.isFirst(), found.content()))
                        .findFirst();
    }

    /** Each script's hash, by its first transaction. Within that, they are in the order in which db-sync stores them. */
    public static RowSource<Keyed<Credential>> hashes(Snapshot snapshot) {
        return LoadedTx.parts(snapshot, new Merge(snapshot, List.of(ONCE_PER_TX.lane())), false, loaded -> {
            List<Credential> fresh = snapshot.fetch(
                    Sql.of(
                            "SELECT hash FROM script WHERE position = ?",
                            loaded.key().position()),
                    row -> new Credential(row.getBytes(1)));
            return inDbSyncOrder(loaded.tx())
                    .filter(Set.copyOf(fresh)::contains)
                    .toList();
        });
    }

    /** Reference scripts come as written, then the witnesses by hash, and then those of the auxiliary data by language. */
    private static Stream<Credential> inDbSyncOrder(Transaction tx) {
        Stream<Script> references = Stream.concat(tx.outputs().stream(), Stream.ofNullable(tx.collateralReturn()))
                .flatMap(output -> output.referenceScript().stream());
        Stream<Credential> witnesses = tx.witnesses().stream()
                .filter(witness -> witness.relation() == Relation.WITNESS)
                .map(Mention::credential)
                .sorted();
        Stream<Script> all = tx.scripts().stream().sorted(Comparator.comparing(Script::language));
        return Stream.of(references.map(Script::hash), witnesses, all.map(Script::hash))
                .flatMap(some -> some)
                .distinct();
    }

    /** A superset of the transactions that created an output with one of these as its reference script. */
    public static RowSource<Touch> creatorsOfOutputsWith(Snapshot snapshot, List<Credential> hashes) {
        return Touch.listedIn(
                snapshot, CREATORS.lanes(hashes.stream().map(ShortKey::of).toList()));
    }

    private static Map<Credential, Script> byHash(Transaction tx) {
        Map<Credential, Script> scripts = new HashMap<>();
        tx.scripts().forEach(script -> scripts.putIfAbsent(script.hash(), script));
        return scripts;
    }
}
