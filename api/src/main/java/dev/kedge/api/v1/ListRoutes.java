package dev.kedge.api.v1;

import dev.kedge.api.http.Route;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.store.read.Snapshot;
import java.util.List;

/** Serves the lists, each by GET and by POST. */
public final class ListRoutes {
    public static final List<ListDefinition<Snapshot, ?>> LISTS = List.of(
            new BlockList(),
            new TransactionList(),
            new AddressList(),
            new CredentialList(),
            new AssetList(),
            new MintList(),
            new UtxoList(),
            new MovementList(),
            new HoldingList(),
            new CertificateList(),
            new VoteList(),
            new EpochList(),
            new PoolList(),
            new StakeList(),
            new RewardList(),
            new DrepList(),
            new ProposalList());

    private ListRoutes() {}

    @SuppressWarnings("FutureReturnValueIgnored") // The server awaits what a handler returns.
    public static List<Route> all(LongPolling pages) {
        return LISTS.stream()
                .flatMap(list -> Route.get(
                        "/v1/" + list.name(),
                        "Lists",
                        list.summary(),
                        list.parameters(),
                        List.of(Page.class, list.itemType()),
                        (arguments, ticket) ->
                                pages.page(list, arguments, ticket).thenApply(Page::of))
                        .andByPost()
                        .stream())
                .toList();
    }
}
