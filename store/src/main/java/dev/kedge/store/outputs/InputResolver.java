package dev.kedge.store.outputs;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.BlockBatch;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.decoded.BadBlockException;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.keys.KeyAssigner;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The second stage of a batch: it finds the outputs that each transaction names. An output that the batch both creates and spends
 * never enters the utxo table. The others are fetched with one statement for those that it spends, and one for those that it only names.
 */
public final class InputResolver {
    private static final String WANTED = "unnest(?::bytea[], ?::int[]) WITH ORDINALITY wanted(hash, i, n)";
    private static final String MATCH = " WHERE tx_hash = hash AND index = i";
    private static final String TAKE =
            "DELETE FROM utxo USING " + WANTED + MATCH + " RETURNING " + StoredOutput.COLUMNS + ", n";
    private static final String READ = "SELECT " + StoredOutput.COLUMNS + ", n FROM " + WANTED + ", utxo" + MATCH;

    private final BlockBatch batch;
    private final boolean partial;
    private final Map<OutputRef, StoredOutput> fetched;
    private final Map<OutputRef, StoredOutput> created = new LinkedHashMap<>();

    /**
     * Takes the outputs that the batch spends out of the utxo table.
     *
     * @param partial whether inputs may come from before the index starts
     */
    public InputResolver(BlockBatch batch, boolean partial) {
        this.batch = batch;
        this.partial = partial;
        Set<Hash> own = new HashSet<>();
        Set<OutputRef> consumed = new HashSet<>();
        Set<OutputRef> named = new HashSet<>();
        for (PlacedTx placed : batch.transactions()) {
            Transaction tx = placed.tx();
            addEarlier(tx.consumes(), own, consumed);
            addEarlier(tx.unusedInputs(), own, named);
            addEarlier(tx.references(), own, named);
            own.add(tx.hash());
        }
        named.removeAll(consumed);
        fetched = fetch(batch.connection(), TAKE, List.copyOf(consumed));
        fetched.putAll(unspent(batch.connection(), List.copyOf(named)));
    }

    /** Goes through the batch once, without the database. An input that a whole index lacks is a {@link BadBlockException}. */
    public IndexBatch resolve(KeyAssigner.KeyedBatch keyed, boolean inFirstSync) {
        List<ResolvedTx> resolved = keyed.transactions().stream()
                .map(tx -> resolve(tx, keyed.ids()))
                .toList();
        return new IndexBatch(
                batch.connection(),
                batch.keys(),
                batch.blocks(),
                keyed.ids(),
                resolved,
                Collections.unmodifiableMap(created),
                inFirstSync);
    }

    /** Reads these outputs from the utxo table, and leaves out those that are not there. */
    static Map<OutputRef, StoredOutput> unspent(Connection connection, List<OutputRef> refs) {
        return fetch(connection, READ, refs);
    }

    private ResolvedTx resolve(KeyAssigner.KeyedTx keyed, KeyIds ids) {
        PlacedTx placed = keyed.placed();
        Transaction tx = placed.tx();
        List<ResolvedTx.Input> inputs = new ArrayList<>();
        // Spending comes last, because one output can be both an input and the collateral.
        find(tx.unusedInputs(), Relation.UNUSED_INPUT, placed, inputs);
        find(tx.references(), Relation.REFERENCE_INPUT, placed, inputs);
        find(tx.consumes(), Relation.INPUT, placed, inputs);
        List<StoredOutput> outputs = new ArrayList<>(tx.produces().size());
        for (Output output : tx.produces()) {
            if (batch.keys().matches(output)) {
                StoredOutput stored = StoredOutput.of(placed.position(), output, ids);
                outputs.add(stored);
                created.put(new OutputRef(tx.hash(), output.index()), stored);
            }
        }
        return new ResolvedTx(
                placed.position(),
                placed.decoded(),
                placed.bystander(),
                keyed.keyIds(),
                keyed.newKeys(),
                outputs,
                List.copyOf(inputs));
    }

    private void find(List<OutputRef> refs, Relation relation, PlacedTx placed, List<ResolvedTx.Input> inputs) {
        for (OutputRef ref : refs) {
            Map<OutputRef, StoredOutput> holder = created.containsKey(ref) ? created : fetched;
            StoredOutput output = relation == Relation.INPUT ? holder.remove(ref) : holder.get(ref);
            if (output != null) {
                inputs.add(new ResolvedTx.Input(ref, output, relation));
            } else if (!partial && batch.keys().isEverything()) {
                throw new BadBlockException(
                        headerOf(placed), "it names the input " + ref + ", which is not an unspent output");
            }
        }
    }

    private Header headerOf(PlacedTx placed) {
        return batch.blocks().stream()
                .map(DecodedBlock::header)
                .filter(header -> !header.boundary() && header.slot() == Position.slot(placed.position()))
                .findFirst()
                .orElseThrow();
    }

    private static void addEarlier(List<OutputRef> refs, Set<Hash> own, Set<OutputRef> earlier) {
        for (OutputRef ref : refs) {
            if (!own.contains(ref.tx())) {
                earlier.add(ref);
            }
        }
    }

    private static Map<OutputRef, StoredOutput> fetch(Connection connection, String statement, List<OutputRef> refs) {
        return Sql.of(statement, Sql.bytes(refs, ref -> ref.tx().bytes()), Sql.ints(refs, OutputRef::index))
                .lookUp(connection, refs, StoredOutput::of);
    }
}
