package dev.kedge.api.v1;

import dev.kedge.api.http.EventSources;
import dev.kedge.api.http.RequestArguments;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.TokenRegistry;
import dev.kedge.api.push.EventStreams;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.params.Arguments;
import dev.kedge.query.params.Param;
import dev.kedge.store.read.Snapshot;
import io.javalin.http.HandlerType;
import java.util.List;

/** Serves the lists, each by GET, by POST and as a stream of events. */
public final class ListRoutes {
    /** The lists of a server with no token registry. */
    public static final List<ListDefinition<Snapshot, ?>> LISTS = lists(TokenRegistry.NONE);

    private ListRoutes() {}

    private static List<ListDefinition<Snapshot, ?>> lists(TokenRegistry registry) {
        return List.of(
                new BlockList(),
                new TransactionList(),
                new AddressList(),
                new CredentialList(),
                new AssetList(registry),
                new MintList(),
                new UtxoList(),
                new MovementList(),
                new HoldingList(registry),
                new CertificateList(),
                new VoteList(),
                new EpochList(),
                new PoolList(),
                new StakeList(),
                new RewardList(),
                new DrepList(),
                new ProposalList());
    }

    public static List<Route> all(TokenRegistry registry, LongPolling pages, EventStreams events) {
        return lists(registry).stream()
                .flatMap(list -> route(list, pages, events).andByPost().stream())
                .toList();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The server awaits what a handler returns.
    private static Route route(ListDefinition<Snapshot, ?> list, LongPolling pages, EventStreams events) {
        List<Param<?>> parameters = list.parameters();
        return new Route(
                HandlerType.GET,
                "/v1/" + list.name(),
                new Route.Description(
                        "Lists",
                        list.summary(),
                        parameters,
                        null,
                        200,
                        List.of(Page.class, list.itemType()),
                        Route.Errors.PROBLEMS),
                (request, ticket) -> {
                    Arguments arguments = RequestArguments.of(parameters, request);
                    return EventSources.isAskedFor(request)
                            ? events.answer(request, list, arguments, ticket)
                            : pages.page(list, arguments, ticket).thenApply(Page::of);
                });
    }
}
