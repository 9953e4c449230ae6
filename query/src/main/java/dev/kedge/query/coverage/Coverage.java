package dev.kedge.query.coverage;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.query.Problem;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells one request whether the index has what it needs: some subjects, the whole past, a range, or everything. Each
 * {@code require} method throws the {@link Gap} if there is one.
 *
 * <p>A matched index's tables look whole, and would give a short answer about a stranger. So on such an index a request may read nothing
 * but blocks until it has named its subjects here.
 */
public final class Coverage {
    /** The questions that only the stored rows can answer. */
    public interface Contents {
        /** The slot of the oldest block. */
        long firstSlot();

        /** Whether the holding tables can answer as of this block. */
        boolean hasHoldingsAt(BlockRef block);

        /** Picks the transactions that the index keeps because they touch a matched key. */
        Set<Hash> matchedAmong(Collection<Hash> transactions);

        /** The stored assets that have these fingerprints, without those that the access rules hide. */
        List<AssetId> assetsOf(List<Fingerprint> fingerprints);

        /** Why the ledger has stopped, if it has. */
        Optional<String> ledgerFault();

        /** The last block whose history has gone. */
        default Optional<BlockRef> prunedTo() {
            return Optional.empty();
        }

        /** Hears what the request is about, and may start to look that up. */
        default void expect(Collection<? extends Bytes> subjects) {}
    }

    private final Origin origin;
    private final MatchedKeys keys;
    private final Contents contents;
    private boolean asked;
    private @Nullable LedgerStatus ledger;

    public Coverage(Origin origin, MatchedKeys keys, Contents contents) {
        this.origin = origin;
        this.keys = keys;
        this.contents = contents;
    }

    public MatchedKeys keys() {
        return keys;
    }

    public boolean hasEverySubject() {
        return keys.isEverything();
    }

    public boolean hasWholePast() {
        return !origin.partial();
    }

    /** Older balances are no gap: they are worked out from marks and outputs, at a higher cost. */
    public boolean hasHoldingsAt(BlockRef block) {
        return contents.hasHoldingsAt(block);
    }

    /** The first slot from which the index has every block. */
    public long firstSlot() {
        return hasWholePast() ? Point.GENESIS_SLOT : contents.firstSlot();
    }

    /** The gap in an answer that rests on every block since genesis, such as a balance. */
    public Optional<Gap> gapInPast() {
        return hasWholePast() ? Optional.empty() : Optional.of(Gap.startsMidChain());
    }

    /** The gap in an answer that rests on the blocks of this range alone. */
    public Optional<Gap> gapIn(Range range) {
        return gapInPast().filter(gap -> range.from().slot() < firstSlot());
    }

    /** The last block whose history has gone; empty unless the index is a pruned one. */
    public Optional<BlockRef> prunedTo() {
        return contents.prunedTo();
    }

    public boolean isPruned(long slot) {
        return prunedTo().filter(last -> slot <= last.slot()).isPresent();
    }

    /** The part of a range that lies after the pruned blocks. */
    public Range keptOf(Range range) {
        return prunedTo()
                .map(last -> range.notBefore(RowKey.firstOfSlot(last.slot() + 1)))
                .orElse(range);
    }

    /** The refusal of something that has been pruned. The words start it. */
    public Gap pruned(String what) {
        return Gap.pruned(what, prunedTo().orElseThrow());
    }

    /** Refuses something of the block in this slot, if that has been pruned. */
    public void requireKept(long slot, String what) {
        if (isPruned(slot)) {
            throw pruned(what);
        }
    }

    /** Admits an answer about the outputs as of a block. Those as of the last pruned block are still there. */
    public void requireStateAt(BlockRef block) {
        if (isPruned(block.slot() + 1)) {
            throw pruned("The state as of height " + block.height());
        }
    }

    /** The gap that a scan of this range would meet, if its source has been through {@link #refusingPruned}. */
    public Optional<Gap> gapIn(RowSource<?> source, Range range) {
        try {
            prunedTo()
                    .map(last -> range.notAfter(RowKey.lastOfSlot(last.slot())))
                    .filter(gone -> !gone.isEmpty())
                    .ifPresent(gone -> source.scan(gone, Direction.ASCENDING, 1));
            return Optional.empty();
        } catch (Gap gap) {
            return Optional.of(gap);
        }
    }

    /** Takes a source whose rows among the pruned blocks are only traces: of each key that has lost some, at least the last. */
    public <R extends Row> RowSource<R> refusingTraces(RowSource<R> source) {
        return refusingPruned(source, gone -> hasTraces(source, gone));
    }

    /** Whether such a source may have lost rows in a range of pruned blocks. A later trace can stand for those. */
    public boolean hasTraces(RowSource<? extends Row> source, Range gone) {
        return prunedTo()
                .filter(last -> !ExhaustiveScan.rows(
                                source, new Range(gone.from(), RowKey.lastOfSlot(last.slot())), Direction.ASCENDING, 1)
                        .isEmpty())
                .isPresent();
    }

    /**
     * Gives a source's rows after the pruned blocks, and throws where a scan reaches those.
     *
     * @param hasLost whether it may have had rows in a range of pruned blocks. If not, a scan passes them.
     */
    public <R> RowSource<R> refusingPruned(RowSource<R> source, Predicate<Range> hasLost) {
        return prunedTo()
                .<RowSource<R>>map(last -> new PrunedSource<>(source, last, hasLost))
                .orElse(source);
    }

    /** Explains why something that an answer turned out to need, such as an input, is not stored. */
    public Gap lacks(String what) {
        return hasEverySubject() ? Gap.startsMidChain() : Gap.notMatched(what);
    }

    public LedgerStatus ledger() {
        if (ledger == null) {
            ledger = LedgerStatus.of(origin, contents::ledgerFault);
        }
        return ledger;
    }

    /** The gap in an answer that needs the ledger. One that has failed a check gives no figure, not even as of an earlier block. */
    public Optional<Gap> gapInLedger() {
        return ledger().isFollowing() ? Optional.empty() : Optional.of(Gap.noLedger(ledger()));
    }

    public void requireLedger() {
        refuse(gapInLedger());
    }

    public void requireWholePast() {
        refuse(gapInPast());
    }

    /** Admits an answer that lies wholly in the transactions of these addresses, credentials, policies or assets. */
    public void require(Collection<? extends Bytes> subjects) {
        admitUnless(gapIn(subjects));
        contents.expect(subjects);
    }

    /** Admits rows that meet all of these filters, so one filter that is covered is enough. A filter with no keys was not given. */
    public void requireOneOf(List<? extends Collection<? extends Bytes>> filters) {
        admitUnless(gapInAll(filters));
        filters.forEach(contents::expect);
    }

    public boolean coversOneOf(List<? extends Collection<? extends Bytes>> filters) {
        return gapInAll(filters).isEmpty();
    }

    /** Admits an answer that lies wholly in these transactions. One that is unknown may be a stranger's. */
    public void requireTransactions(Collection<Hash> transactions) {
        Collection<Hash> kept = hasEverySubject() ? new HashSet<>(transactions) : contents.matchedAmong(transactions);
        admitUnless(transactions.stream()
                .filter(hash -> !kept.contains(hash))
                .findFirst()
                .map(hash -> Gap.notMatched("Transaction " + hash)));
    }

    /** Admits an answer that any subject's transactions can have a part in. The words start the refusal. */
    public void requireEverything(String what) {
        if (!hasEverySubject()) {
            throw Gap.notMatched(what);
        }
    }

    /** Admits an answer that tells what the index has, and claims nothing of what it lacks. */
    public void requireNothing() {
        asked = true;
    }

    /** Looks up a thing that is exact if it is found at all, such as a datum by its hash. Only a full index can say that there is none. */
    public <T> Optional<T> find(String what, Supplier<Optional<T>> lookUp) {
        requireNothing();
        Optional<T> found = lookUp.get();
        if (found.isEmpty()) {
            requireEverything(what);
        }
        return found;
    }

    /** The store calls this before it reads anything but blocks. */
    public void requireAsked() {
        if (!asked) {
            requireEverything("What this asks for");
        }
    }

    private void admitUnless(Optional<Gap> gap) {
        refuse(gap);
        asked = true;
    }

    private static void refuse(Optional<Gap> gap) {
        if (gap.isPresent()) {
            throw gap.get();
        }
    }

    private Optional<Gap> gapInAll(List<? extends Collection<? extends Bytes>> filters) {
        List<Optional<Gap>> gaps = filters.stream()
                .filter(filter -> !filter.isEmpty())
                .map(filter -> gapIn(filter))
                .toList();
        if (hasEverySubject() || gaps.contains(Optional.<Gap>empty())) {
            return Optional.empty();
        }
        return gaps.isEmpty()
                ? Optional.of(Gap.notMatched("A list with no filter by address, credential, policy or asset"))
                : gaps.get(0);
    }

    /** Only a stored asset tells a fingerprint's policy. One that the access rules hide must look like one that is not stored. */
    private Optional<Gap> gapIn(Collection<? extends Bytes> subjects) {
        if (hasEverySubject()) {
            return Optional.empty();
        }
        List<Bytes> open = new ArrayList<>(subjects);
        open.removeIf(keys::covers);
        contents
                .assetsOf(open.stream()
                        .filter(Fingerprint.class::isInstance)
                        .map(Fingerprint.class::cast)
                        .toList())
                .stream()
                .filter(keys::covers)
                .forEach(asset -> open.removeIf(asset.fingerprint()::equals));
        return open.stream().findFirst().map(key -> Gap.notMatched(named(key)));
    }

    private static String named(Bytes key) {
        if (key instanceof Address) {
            return "Address " + Problem.quote(key.toString());
        }
        if (key instanceof Credential credential) {
            return "Credential " + credential.hashHex();
        }
        return (key instanceof PolicyId ? "Policy " : "Asset ") + key;
    }
}
