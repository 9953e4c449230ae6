package dev.kedge.store.outputs;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.decoded.SkimmedTx;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the transactions that a matched index keeps. The utxo table decides, and the filter only spares it questions, so the
 * choice is the same however the blocks are batched. It must be dropped with a fork or a failed write.
 */
public final class TransactionMatcher {
    /** With fewer inputs, as at the tip, asking for them all is cheaper than reading the filter again after each fork. */
    private static final int INPUTS_WORTH_A_FILTER = 2_000;

    private record Candidate(long position, SkimmedTx skimmed, Transaction tx) {}

    private final MatchedKeys keys;
    private @Nullable UnspentFilter filter;

    public TransactionMatcher(MatchedKeys keys) {
        this.keys = keys;
    }

    /** Gives each kept transaction its true position in its block. The blocks must be written next. */
    public List<PlacedTx> keptOf(Connection connection, List<DecodedBlock> blocks) {
        if (filter != null && filter.isCrowded()) {
            filter = null;
        }
        if (filter == null && inputsIn(blocks) >= INPUTS_WORTH_A_FILTER) {
            filter = UnspentFilter.read(connection);
        }
        List<Candidate> candidates = candidates(blocks);
        List<OutputRef> doubtful = candidates.stream()
                .filter(candidate -> !candidate.skimmed().namesAKey())
                .flatMap(candidate -> candidate.tx().namedOutputs())
                .toList();
        Set<OutputRef> unspent =
                new HashSet<>(InputResolver.unspent(connection, doubtful).keySet());
        List<PlacedTx> kept = new ArrayList<>();
        for (Candidate candidate : candidates) {
            DecodedTx decoded = candidate.skimmed().decoded();
            boolean touchesAKey = candidate.skimmed().namesAKey()
                    || candidate.tx().namedOutputs().anyMatch(unspent::contains);
            if (touchesAKey || decoded != null) {
                kept.add(new PlacedTx(
                        candidate.position(),
                        decoded != null ? decoded : DecodedTx.of(candidate.tx(), keys),
                        !touchesAKey));
                candidate.tx().consumes().forEach(unspent::remove);
                unspent.addAll(matchedOutputs(candidate.tx()));
            }
        }
        return kept;
    }

    private List<Candidate> candidates(List<DecodedBlock> blocks) {
        List<Candidate> candidates = new ArrayList<>();
        for (DecodedBlock block : blocks) {

            for (SkimmedTx skimmed : transactionsOf(block)) {
                if (filter == null || skimmed.decoded() != null || filter.mayHaveAny(skimmed.inputs())) {
                    candidates.add(
                            new Candidate(Position.of(block.header().slot(), skimmed.index()), skimmed, skimmed.tx()));
                }
                if (filter != null && skimmed.namesAKey()) {
                    for (OutputRef ref : matchedOutputs(skimmed.tx())) {
                        filter.add(SkimmedTx.shortRef(ref.tx().bytes(), ref.index()));
                    }
                }
            }
        }
        return candidates;
    }

    private List<OutputRef> matchedOutputs(Transaction tx) {
        return tx.produces().stream()
                .filter(keys::matches)
                .map(output -> new OutputRef(tx.hash(), output.index()))
                .toList();
    }

    private static long inputsIn(List<DecodedBlock> blocks) {
        return blocks.stream()
                .flatMap(block -> transactionsOf(block).stream())
                .mapToLong(skimmed -> skimmed.inputs().length)
                .sum();
    }

    private static List<SkimmedTx> transactionsOf(DecodedBlock block) {
        return requireNonNull(block.skim()).transactions();
    }
}
