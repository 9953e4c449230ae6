package dev.kedge.api.v1;

import dev.kedge.api.http.Route;
import dev.kedge.api.paging.ListDefinition;
import dev.kedge.api.paging.Page;
import dev.kedge.api.paging.Pages;
import dev.kedge.api.paging.PagingParams;
import java.util.List;

/** Serves the lists, each by GET and by POST. */
public final class ListRoutes {
    public static final List<ListDefinition<?>> LISTS = List.of(
            new BlockList(),
            new TransactionList(),
            new AddressList(),
            new CredentialList(),
            new AssetList(),
            new MintList(),
            new UtxoList());

    private ListRoutes() {}

    @SuppressWarnings("FutureReturnValueIgnored") // The server awaits what a handler returns.
    public static List<Route> all(Pages pages) {
        return LISTS.stream()
                .flatMap(list -> Route.byGetAndPost(
                        "/v1/" + list.name(),
                        "Lists",
                        list.summary(),
                        PagingParams.of(list),
                        List.of(Page.class, list.itemType()),
                        (arguments, ticket) -> pages.page(list, arguments, ticket))
                        .stream())
                .toList();
    }
}
