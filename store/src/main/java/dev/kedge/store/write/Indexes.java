package dev.kedge.store.write;

import static dev.kedge.store.jooq.Tables.DEFERRED_INDEX;

import dev.kedge.cardano.Point;
import dev.kedge.store.balances.BalanceMarkIndex;
import dev.kedge.store.batch.BlockBatch;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Rollback;
import dev.kedge.store.batch.Thinning;
import dev.kedge.store.blocks.BlockIndex;
import dev.kedge.store.blocks.BlockTallyIndex;
import dev.kedge.store.blocks.BlockTotalIndex;
import dev.kedge.store.blocks.HeaderIndex;
import dev.kedge.store.blocks.StoredBlocks;
import dev.kedge.store.contracts.DexIndex;
import dev.kedge.store.contracts.ProjectedNftIndex;
import dev.kedge.store.governance.ProposalIndex;
import dev.kedge.store.governance.VoteIndex;
import dev.kedge.store.history.HistoryIndex;
import dev.kedge.store.holdings.HoldingIndex;
import dev.kedge.store.keys.AddressLinkIndex;
import dev.kedge.store.keys.AssetIndex;
import dev.kedge.store.keys.KeyIndex;
import dev.kedge.store.ledger.LedgerIndex;
import dev.kedge.store.metadata.MetadataIndex;
import dev.kedge.store.mints.MintIndex;
import dev.kedge.store.outputs.OutputIndex;
import dev.kedge.store.packed.Drafts;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.scripts.PreimageIndex;
import dev.kedge.store.scripts.ScriptIndex;
import dev.kedge.store.scripts.ScriptOutputIndex;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.staking.CertificateIndex;
import dev.kedge.store.staking.DelegationIndex;
import dev.kedge.store.staking.RewardTallyIndex;
import dev.kedge.store.transactions.BytesIndex;
import dev.kedge.store.transactions.TransactionIndex;
import dev.kedge.store.transactions.TxOrderIndex;
import java.sql.Connection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every index that the writer keeps. */
public final class Indexes {
    /** The blocks and the transactions as the chain has them. They need no look-up, and all else can be derived from them. */
    public static final List<ChainIndex<BlockBatch>> RECORD =
            List.of(new BlockIndex(), new HeaderIndex(), new BytesIndex());

    /** None of these reads what another makes of the same batch. An undo goes through them backwards, so there each can read those before it. */
    public static final List<ChainIndex<IndexBatch>> DERIVED = List.of(
            new KeyIndex(),
            new AssetIndex(),
            new AddressLinkIndex(),
            new OutputIndex(),
            new TransactionIndex(),
            new TxOrderIndex(),
            new HistoryIndex(),
            new MintIndex(),
            new RewardTallyIndex(),
            new DelegationIndex(),
            new VoteIndex(),
            new CertificateIndex(),
            new ProposalIndex(),
            new DexIndex(),
            new ProjectedNftIndex(),
            new PreimageIndex(),
            new ScriptIndex(),
            new ScriptOutputIndex(),
            new MetadataIndex(),
            new BlockTotalIndex(),
            new BlockTallyIndex(),
            new LedgerIndex(),
            new BalanceMarkIndex(),
            new HoldingIndex());

    public static final List<ChainIndex<?>> ALL =
            Stream.<ChainIndex<?>>concat(RECORD.stream(), DERIVED.stream()).toList();

    /** The B-trees that {@link #catchUp} reads through, and that a first sync puts off. */
    public static final Set<String> NEEDED_TO_CATCH_UP =
            Set.of("utxo_address_read", "utxo_payment_read", "utxo_stake_read", "script_output_undo");

    public static final List<Tree> TREES =
            ALL.stream().flatMap(index -> index.trees().stream()).toList();

    public static final List<Thinning> THINNINGS =
            ALL.stream().flatMap(index -> index.thinnings().stream()).toList();

    private Indexes() {}

    /** Leaves these indexes as if no later block had been written. It reads the record, which must still have those blocks. */
    public static void undo(Rollback rollback, List<? extends ChainIndex<?>> indexes) {
        Connection connection = rollback.connection();
        if (rollback.slot() < Point.GENESIS_SLOT) {
            new Drafts(connection).settle(List.of());
            TREES.forEach(tree -> tree.clear(connection));
        } else {
            settle(connection);
            for (int place = indexes.size() - 1; place >= 0; place--) {
                indexes.get(place).undo(rollback);
            }
        }
        Sql.of(indexes.stream()
                        .flatMap(index -> index.undoAfter(rollback.slot()).stream())
                        .collect(Collectors.joining(";\n")))
                .execute(connection);
    }

    /** Puts the entries that a first sync has left as drafts into their trees. */
    public static void settle(Connection connection) {
        new Drafts(connection).settle(TREES);
    }

    /** Whether a first sync has yet to build what {@link #catchUp} needs. Until then its batches may leave drafts. */
    public static boolean arePutOff(Connection connection) {
        return Sessions.sql(connection).fetchExists(DEFERRED_INDEX, DEFERRED_INDEX.NAME.in(NEEDED_TO_CATCH_UP));
    }

    /** Brings the indexes that are made from other tables up to the last stored block. */
    public static void catchUp(Connection connection) {
        new StoredBlocks(Sessions.sql(connection)).tip().ifPresent(tip -> catchUp(connection, tip.slot()));
    }

    /** The slot is that of the last block whose derived rows are written. It does nothing while a first sync lacks the B-trees for it. */
    public static void catchUp(Connection connection, long slot) {
        if (!arePutOff(connection)) {
            ALL.forEach(index -> index.catchUp(connection, slot));
        }
    }
}
