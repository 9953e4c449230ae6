package dev.kedge.api.blockfrost;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.api.http.Admission;
import dev.kedge.api.http.EncodedJson;
import dev.kedge.api.http.QueryString;
import dev.kedge.api.http.Reception;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.Json;
import dev.kedge.cardano.Hash;
import dev.kedge.query.access.Ticket;
import dev.kedge.store.pool.Snapshots;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Makes Blockfrost's routes. Each path is below the API's base, with {@code {}} for a segment that the caller fills in. */
record RouteFactory(Snapshots snapshots, Walks walks) {
    /** A route whose answer comes from one snapshot, as of the tip. */
    Route one(String path, Function<Call, Object> answer) {
        return of(HandlerType.GET, path, (request, ticket) -> read(request, ticket, answer));
    }

    /** A route that takes the parameters of {@link Paging}, and whose pages are as of their walk's block. */
    Route list(String path, Function<Call, Listing.Page> list) {
        return list(path, query -> "", (call, none) -> list.apply(call));
    }

    /** A list with parameters of its own. Requests are of one walk only if those print the same. */
    <T> Route list(String path, Function<QueryString, T> ownParameters, BiFunction<Call, T, Listing.Page> list) {
        return new Route(HandlerType.GET, BlockfrostApi.MOUNT.path() + path, null, (request, ticket) -> {
            QueryString query = QueryString.of(request);
            Paging paging = Paging.of(query);
            T own = ownParameters.apply(query);
            List<String> arguments = Route.unnamedArguments(request);
            Admission.Sender sender = Reception.senderOf(request);
            String senderAndList = String.join(
                    "\n",
                    sender.authorization(),
                    sender.address(),
                    path,
                    arguments.toString(),
                    paging.withoutPage() + own);
            NumberedPage page = new NumberedPage(request, path, call -> list.apply(call, own), arguments, paging);
            return new EncodedJson(walks.<byte[]>during(
                    ticket.caller(),
                    Hash.of(senderAndList.getBytes(UTF_8)),
                    requests -> page.answer(snapshots, ticket, requests)));
        });
    }

    /** A route that opens no snapshot by itself, as one must not while it waits for the node. */
    Route of(HandlerType method, String path, BiFunction<Context, Ticket, Object> answer) {
        return new Route(
                method,
                BlockfrostApi.MOUNT.path() + path,
                null,
                (request, ticket) -> new EncodedJson(Json.inSnakeCase(answer.apply(request, ticket))));
    }

    /** Runs a route, or a part of one, in a snapshot as of the tip. */
    <T> T read(Context request, Ticket ticket, Function<Call, T> part) {
        return Retries.of(
                ticket.caller(),
                () -> snapshots.read(ticket, snapshot -> {
                    Call call = new Call(
                            snapshot,
                            Route.unnamedArguments(request),
                            Paging.FIRST,
                            NumberedWalk.Progress.none(snapshot.tipAtArrival()));
                    Call.nameBlock(call.until(), request);
                    return part.apply(call);
                }));
    }
}
