package dev.kedge.api.node;

import dev.kedge.api.http.Rejected;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.rejection.Rejection;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.ledger.checks.Failures;
import dev.kedge.ledger.checks.LedgerFacts;
import dev.kedge.ledger.checks.SubmittedTx;
import dev.kedge.ledger.checks.TransactionChecks;
import dev.kedge.query.Problem;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.StoredFacts;
import dev.kedge.store.network.StoredLedgerFiles;
import dev.kedge.store.network.SyncState;
import dev.kedge.store.pending.Backlog;
import dev.kedge.store.read.Snapshot;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Judges a transaction as a node's mempool would, for a relay, which never says no. It runs no Plutus script. */
final class LedgerVerdict {
    private static final String NEEDS_A_SOCKET =
            " A server that is started with --node-socket PATH sends transactions through its node.";

    private final Duration longestSilence;
    /** Reading it parses the genesis files. */
    private final Map<Hash, Long> stabilityWindows = new ConcurrentHashMap<>();

    LedgerVerdict(Duration longestSilence) {
        this.longestSilence = longestSilence;
    }

    /** Refuses to judge where the verdict could be wrong, or where nobody would send the transaction on. */
    void requireAble(Snapshot snapshot) {
        snapshot.coverage().gapInLedger().ifPresent(gap -> {
            throw new Problem(Problem.Code.NO_LEDGER, gap.getMessage() + NEEDS_A_SOCKET);
        });
        SyncState sync = SyncState.read(snapshot);
        if (sync.writerQuiet() == null) {
            throw new Problem(
                    Problem.Code.NO_NODE,
                    "This server has no node to send the transaction to: no `kedge run` follows one for this index."
                            + NEEDS_A_SOCKET);
        }
        if (!sync.hearsANode(longestSilence) || sync.fault() != null) {
            throw new Problem(
                    Problem.Code.NODE_UNAVAILABLE,
                    "The index is not following a node now, so the transaction was not sent. /v1/tip has the cause. Try again shortly.");
        }
        if (sync.isCatchingUp(snapshot.tip().height())) {
            throw new Problem(
                    Problem.Code.NOT_READY,
                    "The index is too far behind its node to judge a transaction, so this one was not sent. Try again once it has caught up.");
        }
    }

    /** Gives the transaction if it passes, and otherwise throws {@link Rejected}. */
    Transaction on(PostedTransaction posted, Snapshot snapshot, Backlog backlog) {
        LedgerAt ledger = LedgerAt.of(snapshot, snapshot.tip());
        ProtocolParameters parameters = ledger.parametersOf(ledger.epoch())
                .filter(present -> present.era() == Era.CONWAY)
                .orElseThrow(() -> new Problem(
                        Problem.Code.NO_NODE,
                        "Kedge can judge a transaction only in Conway, and the chain is in another era."
                                + NEEDS_A_SOCKET));
        SubmittedTx submitted = decode(posted);
        Transaction tx = submitted.tx();
        Network network = snapshot.network();
        long tip = snapshot.tip().slot();
        long window = stabilityWindows.computeIfAbsent(
                network.genesisHash(),
                first -> StoredLedgerFiles.genesis(snapshot.connection(), network)
                        .stabilityWindow());
        TransactionChecks checks = new TransactionChecks(
                network, tip + 1, TransactionChecks.horizonAfter(Math.max(0, tip), window, network.timeline()));
        LedgerFacts facts = new StoredFacts(ledger, parameters, backlog.unspentNamedBy(tx));
        if (Backlog.changesMore(tx) || !tx.votes().isEmpty()) {
            facts = checks.afterAllButOutputsOf(backlog.changingMore(), facts);
        }
        Failures failures = checks.check(submitted, facts).failures();
        if (!failures.isEmpty()) {
            Rejection rejection = failures.rejection();
            throw new Rejected(
                    "The ledger's rules reject transaction " + tx.hash() + ". " + rejection.words(), rejection);
        }
        return tx;
    }

    private static SubmittedTx decode(PostedTransaction posted) {
        try {
            return SubmittedTx.decode(Span.of(posted.cbor()));
        } catch (CborException e) {
            throw new Rejected(
                    "Transaction " + posted.hash() + " is not one of Conway: " + e.getMessage()
                            + ". Build it with an SDK that knows the present era.",
                    null);
        }
    }
}
