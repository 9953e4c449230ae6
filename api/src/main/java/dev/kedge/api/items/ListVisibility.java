package dev.kedge.api.items;

import dev.kedge.cardano.address.Credential;
import dev.kedge.query.access.Scope;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.governance.VoteRow;
import dev.kedge.store.holdings.HoldingRow;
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
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.pending.PendingSet;
import dev.kedge.store.pending.SentTx;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.Visibility;
import dev.kedge.store.staking.CertificateRow;
import dev.kedge.store.transactions.TransactionScope;
import dev.kedge.store.transactions.TxRow;
import java.util.List;

/** How the access rules apply to the rows of each list. Every API judges by these, so an authorizer sees one form of each item. */
public final class ListVisibility {
    public static final Visibility<BlockRow> BLOCKS =
            new Visibility<>("blocks", scope -> false, (snapshot, rows) -> rows, BlockItem::of);

    public static final Visibility<TxRow> TRANSACTIONS = new Visibility<>(
            "transactions",
            Scope::limitsCredentials,
            TransactionScope::inScope,
            (snapshot, rows) -> TransactionItem.of(snapshot, rows, List.of(), null));

    public static final Visibility<AddressRow> ADDRESSES =
            Visibility.byCredentials("addresses", row -> row.address().credentials(), AddressItem::of);

    public static final Visibility<CredentialRow> CREDENTIALS =
            Visibility.byCredentials("credentials", row -> List.of(row.credential()), CredentialItem::of);

    public static final Visibility<AssetRow> ASSETS =
            Visibility.byAsset("assets", AssetRow::asset, (snapshot, rows) -> AssetItem.of(snapshot, rows, null));

    public static final Visibility<MintRow> MINTS = Visibility.byAsset("mints", MintRow::asset, MintItem::of);

    public static final Visibility<UtxoRow> UTXOS =
            new Visibility<>("utxos", Scope::limitsCredentials, UtxoRow::inScope, UtxoItem::of);

    public static final Visibility<PendingSet.Referenced> PENDING_OUTPUTS = Visibility.byCredentials(
            "utxos",
            row -> row.output().address().credentials(),
            (snapshot, rows) -> rows.stream()
                    .map(row -> UnspentItem.of(row, snapshot.scope()))
                    .toList());
    public static final Visibility<SentTx> PENDING =
            Visibility.byCredentials("pending", SentTx::credentials, (snapshot, rows) -> PendingItem.of(rows));
    public static final Visibility<MovementRow> MOVEMENTS =
            new Visibility<>("movements", Scope::limitsCredentials, MovementRow::inScope, MovementItem::of);

    public static final Visibility<HoldingRow> HOLDINGS = new Visibility<>(
            "holdings",
            scope -> scope.limitsAssets() || scope.limitsCredentials(),
            (snapshot, rows) -> rows.stream()
                    .filter(row -> snapshot.scope().shows(row.asset())
                            && snapshot.scope().shows(row.address().credentials()))
                    .toList(),
            (snapshot, rows) -> HoldingItem.of(rows));

    public static final Visibility<CertificateRow> CERTIFICATES =
            new Visibility<>("certificates", Scope::limitsCredentials, CertificateRow::inScope, CertificateView::of);

    public static final Visibility<VoteRow> VOTES =
            Visibility.byCredentials("votes", row -> List.of(row.vote().voter()), VoteView::of);

    public static final Visibility<EpochRow> EPOCHS =
            new Visibility<>("epochs", scope -> false, (snapshot, rows) -> rows, EpochItem::of);
    public static final Visibility<PoolRow> POOLS =
            Visibility.byCredentials("pools", PoolRow::credentials, PoolItem::of);
    public static final Visibility<StakeRow> STAKES =
            Visibility.byCredentials("stakes", row -> List.of(row.account()), StakeItem::of);
    public static final Visibility<RewardRow> REWARDS =
            Visibility.byCredentials("rewards", row -> List.of(row.account()), RewardItem::of);

    public static final Visibility<DrepRow> DREPS =
            Visibility.byCredentials("dreps", row -> List.of(row.id()), DrepItem::of);

    public static final Visibility<ProposalRow> PROPOSALS =
            new Visibility<>("proposals", Scope::limitsCredentials, ProposalRow::inScope, ProposalItem::of);

    public static final Visibility<CommitteeMemberRow> COMMITTEE = Visibility.byCredentials(
            "committee", CommitteeMemberRow::credentials, (snapshot, rows) -> CommitteeMemberItem.of(rows));

    private ListVisibility() {}

    /** An authorizer can only be asked about a credential that a transaction has named. */
    public static boolean showsCredential(Snapshot snapshot, Credential credential) {
        return snapshot.hasAuthorizer()
                ? !CREDENTIALS
                        .visible(snapshot, CredentialRow.find(snapshot, List.of(credential)))
                        .isEmpty()
                : snapshot.scope().shows(List.of(credential));
    }
}
