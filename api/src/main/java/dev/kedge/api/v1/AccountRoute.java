package dev.kedge.api.v1;

import dev.kedge.api.http.Route;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.Quantity;
import dev.kedge.api.items.Spellings;
import dev.kedge.api.node.RewardSource;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.Problem;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.holdings.OutputSum;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.ledger.Delegators;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.staking.Account;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One stake address: its registration, its delegations, and the lovelace that it stakes. */
final class AccountRoute {
    private static final Param<Credential> STAKER = Filters.credentials("stakeAddress", "The account.");

    @Doc("A stake address, as of a block. One that the chain has never named is unregistered and empty.")
    record AccountDetail(
            String stakeAddress,
            @Doc("Its CBOR in hex.") String credential,

            @Doc("Null where an index that starts mid-chain has seen nothing that tells.") @Nullable
            Boolean registered,

            @Doc("The pool that it delegates to.") @Nullable String pool,

            @Doc("A CIP-129 id, abstain or no_confidence.") @Nullable
            String drep,

            @Doc("In the unspent outputs whose stake part it is.") @Quantity
            String lovelace,

            @Doc(
                    "What it can withdraw. Null only on an index with no ledger, where no node can answer for the block either.")
            @Nullable
            @Quantity
            String rewards,

            @Doc("False on an index that starts mid-chain, which lacks older certificates and outputs.")
            boolean complete,

            BlockReference until) {
        AccountDetail withRewards(@Nullable BigInteger withdrawable) {
            return new AccountDetail(
                    stakeAddress,
                    credential,
                    registered,
                    pool,
                    drep,
                    lovelace,
                    Spellings.decimal(withdrawable),
                    complete,
                    until);
        }
    }

    private AccountRoute() {}

    static Route of(Snapshots snapshots, RewardSource rewards) {
        return Route.get(
                "/v1/accounts/{stakeAddress}",
                SingleRoutes.TAG,
                "A stake address, with its pool, DRep, lovelace and rewards",
                List.of(STAKER, PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                AccountDetail.class,
                (arguments, ticket) -> {
                    RewardSource.Joined<AccountDetail> joined = rewards.join(
                            ticket.caller(),
                            () -> snapshots.read(
                                    ticket,
                                    snapshot ->
                                            account(snapshot, arguments.on(snapshot.network(), snapshot::accepts))));
                    return joined.fromIndex().withRewards(joined.rewards());
                });
    }

    private static RewardSource.Reading<AccountDetail> account(Snapshot snapshot, Query query) {
        if (query.all(STAKER).size() > 1) {
            throw Problem.invalid(
                    "`stakeAddress` must name one account, and a bare hash could be a key's or a script's. Give the stake address.");
        }
        Credential staker = query.get(STAKER).orElseThrow();
        snapshot.coverage().require(List.of(staker));
        BlockRef until = new Anchors(snapshot).asOf(query);

        boolean shown = ListVisibility.showsCredential(snapshot, staker);
        Account account = shown ? Delegators.account(snapshot, staker, until) : Account.unknown(snapshot);
        Owners owner = new Owners(shown ? Set.of(staker) : Set.of(), Owners.Part.STAKE);
        AccountDetail detail = new AccountDetail(
                Spellings.stakeAddress(snapshot, staker),
                staker.toString(),
                account.registered(),
                Spellings.of(Spellings.unlessConcealed(snapshot, account.pool()), CredentialSpelling.Role.POOL),
                Spellings.drep(Spellings.unlessConcealed(snapshot, account.drep()), account.stance()),
                OutputSum.of(snapshot, owner, until, false, ListVisibility.UTXOS)
                        .value()
                        .lovelace()
                        .toString(),
                null,
                snapshot.coverage().hasWholePast(),
                BlockReference.of(snapshot, until));
        return RewardSource.Reading.of(detail, staker, !shown, snapshot, until);
    }
}
