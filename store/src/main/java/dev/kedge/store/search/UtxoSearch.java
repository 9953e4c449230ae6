package dev.kedge.store.search;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Script;
import dev.kedge.query.list.Dependence;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.holdings.Holders;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.outputs.Unspent;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.scripts.ScriptRow;
import dev.kedge.store.transactions.Touch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The unspent outputs that meet some filters. The first of creators, scripts, owners and tokens that is given drives the scan, and the
 * others sift it. A few owners and tokens drive it together.
 *
 * @param creators null for any transaction
 * @param scripts hashes of reference scripts; null for any output
 */
public record UtxoSearch(
        @Nullable Owners owners,
        Tokens tokens,
        @Nullable RowSource<Touch> creators,
        @Nullable List<Credential> scripts) {
    /** Each id of an asset or a policy lengthens the statement, and each owner adds lanes to it. */
    private static final int MOST_TOKENS_BY_OWNER = 10;

    private static final int MOST_PAIRS = 200;

    /** Where pairs are not looked up, this many outputs of the assets are read sooner than the owners'. */
    private static final int FEW_OUTPUTS = 1_000;

    public static UtxoSearch of(@Nullable Owners owners, Tokens tokens) {
        return new UtxoSearch(owners, tokens, null, null);
    }

    public RowSource<UtxoRow> asOf(Snapshot snapshot, BlockRef until) {
        return candidates(snapshot, until).then(rows -> sift(snapshot, rows));
    }

    /** Keeps the rows that meet the filters. Where it has only owners, the rows must be theirs already. */
    List<UtxoRow> sift(Snapshot snapshot, List<UtxoRow> rows) {
        return readsOutputs()
                ? UtxoRow.where(
                        snapshot,
                        rows.stream()
                                .filter(row -> row.hasAssets() || !tokens.isGiven())
                                .toList(),
                        this::matches)
                : rows;
    }

    /** Whether it must look into each output, and may drop some. */
    public boolean readsOutputs() {
        return creators != null || scripts != null || tokens.isGiven();
    }

    /** What a list of them rests on. */
    public <R> Dependence<R> dependence(Snapshot snapshot, BlockRef until) {
        return Dependence.<R>onQuery(() -> lastChange(snapshot, until))
                .expectedBy(() -> new LastChange(snapshot, until).expectOfOutputs(owners, tokens));
    }

    /** The slot of the last block that could have changed them. */
    public long lastChange(Snapshot snapshot, BlockRef until) {
        LastChange last = new LastChange(snapshot, until);
        RowSource<Touch> transactions = knownCreators(snapshot);
        return Math.min(
                last.ofOutputs(owners, tokens),
                transactions == null ? until.slot() : last.ofOutputsCreatedBy(transactions, this::matches));
    }

    private RowSource<UtxoRow> candidates(Snapshot snapshot, BlockRef until) {
        Unspent unspent = new Unspent(snapshot, until);
        if (creators == null && scripts != null && snapshot.coverage().hasHoldingsAt(until)) {
            return Holders.withScripts(snapshot, until, scripts);
        }
        RowSource<Touch> transactions = knownCreators(snapshot);
        if (transactions != null) {
            return unspent.createdBy(transactions);
        }
        List<Long> tokenIds = tokens.narrowestIds();
        if (owners != null
                && tokens.isGiven()
                && tokenIds.size() <= MOST_TOKENS_BY_OWNER
                && tokenIds.size() * owners.keys().size() <= MOST_PAIRS
                && snapshot.coverage().hasHoldingsAt(until)) {
            return Holders.listedFor(snapshot, until, owners.ids(snapshot), tokenIds);
        }
        if (tokens.isGiven() && (owners == null || tokensAreRare(snapshot, until))) {
            return Holders.of(snapshot, until, tokens);
        }
        return owners == null ? unspent.all() : unspent.of(owners);
    }

    private @Nullable RowSource<Touch> knownCreators(Snapshot snapshot) {
        return creators != null || scripts == null ? creators : ScriptRow.creatorsOfOutputsWith(snapshot, scripts);
    }

    private boolean tokensAreRare(Snapshot snapshot, BlockRef until) {
        return snapshot.coverage().hasHoldingsAt(until)
                && areFew(Holders.of(snapshot, until, tokens), until, FEW_OUTPUTS);
    }

    static boolean areFew(RowSource<UtxoRow> outputs, BlockRef until, int entries) {
        return outputs.scan(Range.upToSlot(until.slot()), Direction.ASCENDING, entries)
                        .stoppedAt()
                == null;
    }

    public boolean matches(Output output) {
        return (owners == null || owners.own(output.address()))
                && tokens.areIn(output)
                && (scripts == null
                        || output.referenceScript()
                                .map(Script::hash)
                                .filter(scripts::contains)
                                .isPresent());
    }
}
