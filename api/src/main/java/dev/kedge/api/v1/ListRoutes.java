package dev.kedge.api.v1;

import dev.kedge.api.http.Arguments;
import dev.kedge.api.http.Param;
import dev.kedge.api.http.Route;
import dev.kedge.api.paging.ListDefinition;
import dev.kedge.api.paging.Page;
import dev.kedge.api.paging.Pager;
import dev.kedge.api.paging.PagingParams;
import dev.kedge.api.store.Snapshots;
import io.javalin.http.HandlerType;
import java.util.List;
import java.util.function.Function;

/** Serves a list by GET and by POST. */
public record ListRoutes(Snapshots snapshots, int scanBudget) {

    public List<Route> of(ListDefinition<?> list) {
        List<Param<?>> parameters = PagingParams.of(list);
        List<Class<?>> answer = List.of(Page.class, list.itemType());
        Function<Arguments, Object> handler = arguments -> snapshots.read(
                snapshot -> new Pager<>(list, arguments.on(snapshot.network()), snapshot, scanBudget).page());
        return List.of(
                Route.of(HandlerType.GET, "/v1/" + list.name(), "Lists", list.summary(), parameters, answer, handler),
                Route.of(
                        HandlerType.POST,
                        "/v1/" + list.name() + "/query",
                        "Lists",
                        list.summary() + ", with the parameters as JSON",
                        parameters,
                        answer,
                        handler));
    }
}
