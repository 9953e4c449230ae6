package dev.kedge.api.v1;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.kedge.api.http.QueryString;
import dev.kedge.api.http.RequestArguments;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.fairness.Shares;
import dev.kedge.query.params.Arguments;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.SideWriter;
import dev.kedge.store.watch.Stay;
import dev.kedge.store.watch.Subject;
import dev.kedge.store.watch.Watchlist;
import dev.kedge.store.watch.WatchlistEdits;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes, shows, changes and deletes the caller's watchlists. Each request is safe to repeat. */
public final class WatchlistRoutes implements AutoCloseable {
    private static final String TAG = "Watchlists";
    private static final String PATH = "/v1/watchlists/{name}";
    private static final Param<String> NAME = WatchlistFilter.nameParam("name", "The watchlist's name.");
    private static final int MOST_LISTS = 100;
    private static final int MOST_SUBJECTS = 1_000_000;

    /** A cursor can be of any age, so a list remembers the subjects that were removed. */
    private static final int MOST_ENTRIES = 5_000_000;

    private static final int MOST_TRIES = 20;
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(15);

    @Doc("A named set of addresses and credentials.")
    record WatchlistView(
            String name,

            @Doc("A credential counts once for each part, and a bare hash as a key and as a script.")
            int subjects,

            @JsonInclude(JsonInclude.Include.NON_NULL)
            @Doc(
                    "With `address`: those that are on the list, each with the block after which it counts now. A fork can move that down.")
            @Nullable
            Map<String, BlockReference> since) {}

    @Doc("What a change did. A subject that was as wanted already keeps its own `since`.")
    record WatchlistChanged(
            @Doc(
                    "The change counts in the blocks after this one. If a fork undoes it, the change counts from the fork point.")
            BlockReference since,

            int added,
            int removed,
            int subjects) {}

    private final Snapshots snapshots;
    private final SideWriter database;
    private final WatchlistEdits edits;
    private final Shares turn = new Shares(1);

    public WatchlistRoutes(Snapshots snapshots, DatabaseUrl url) {
        this.snapshots = snapshots;
        database = new SideWriter(url);
        edits = new WatchlistEdits(database);
    }

    public List<Route> all() {
        return List.of(
                writing(
                        HandlerType.PUT,
                        PATH,
                        "Make a watchlist, unless it is there",
                        null,
                        WatchlistView.class,
                        this::create),
                Route.get(
                        PATH,
                        TAG,
                        "A watchlist's size, and whether some subjects are on it",
                        List.of(NAME, Filters.ADDRESSES, AddressParts.PART),
                        WatchlistView.class,
                        (arguments, ticket) -> snapshots.read(ticket, snapshot -> show(snapshot, arguments))),
                writing(HandlerType.DELETE, PATH, "Delete a watchlist", null, WatchlistView.class, this::delete),
                writing(
                        HandlerType.POST,
                        PATH + "/subjects",
                        "Add and remove subjects",
                        SubjectChanges.class,
                        WatchlistChanged.class,
                        this::change));
    }

    @Override
    public void close() {
        database.close();
    }

    /** Reads what it needs, and gives the write. That gives the answer, unless the chain or the list has moved on meanwhile. */
    private interface Edit {
        Supplier<Optional<?>> prepare(Snapshot snapshot, String name, byte[] body);
    }

    private Route writing(
            HandlerType method, String path, String summary, @Nullable Class<?> body, Class<?> answer, Edit edit) {
        return new Route(
                method,
                path,
                new Route.Description(TAG, summary, List.of(NAME), body, 200, List.of(answer), Route.Errors.PROBLEMS),
                (request, ticket) -> apply(edit, request, ticket));
    }

    private Object apply(Edit edit, Context request, Ticket ticket) {
        byte[] body = RequestText.body(request);
        WatchlistFilter.ownerOf(ticket.viewer());
        RequestArguments.of(List.of(), QueryString.of(request).given());
        Arguments named = new Arguments(Map.of(NAME.name(), List.of(request.pathParam(NAME.name()))));
        try (Shares.Place place = turn.await(ticket.caller(), LONGEST_WAIT).orElseThrow(WatchlistRoutes::tooBusy)) {
            for (int tried = 0; tried < MOST_TRIES; tried++) {
                Optional<?> answer = snapshots
                        .read(ticket, snapshot -> edit.prepare(snapshot, nameIn(named, snapshot), body))
                        .get();
                if (answer.isPresent()) {
                    return answer.get();
                }
            }
        }
        throw tooBusy();
    }

    private Supplier<Optional<?>> create(Snapshot snapshot, String name, byte[] body) {
        if (!RequestText.json(body).isEmpty()) {
            throw new Problem(
                    Problem.Code.INVALID_BODY,
                    "PUT takes no fields. Send the subjects to /v1/watchlists/" + name + "/subjects.");
        }
        String owner = WatchlistFilter.ownerOf(snapshot.viewer());
        Optional<WatchlistView> present =
                Watchlist.find(snapshot, owner, name).map(list -> new WatchlistView(name, list.subjects(), null));
        if (present.isPresent()) {
            return () -> present;
        }
        if (Watchlist.countOf(snapshot, owner) >= MOST_LISTS) {
            throw new Problem(
                    Problem.Code.TOO_LARGE,
                    "An API key has at most " + MOST_LISTS + " watchlists. Delete one, or put more subjects on each.");
        }
        BlockRef tip = snapshot.tip();
        return () -> answering(edits.create(owner, name, tip), new WatchlistView(name, 0, null));
    }

    private Supplier<Optional<?>> delete(Snapshot snapshot, String name, byte[] body) {
        Watchlist list = WatchlistFilter.named(snapshot, name);
        return () -> answering(edits.delete(list), new WatchlistView(name, list.subjects(), null));
    }

    private Supplier<Optional<?>> change(Snapshot snapshot, String name, byte[] body) {
        Watchlist list = WatchlistFilter.named(snapshot, name);
        SubjectChanges.Read wanted = SubjectChanges.of(body).read(snapshot);
        snapshot.coverage().require(wanted.add().stream().map(Subject::key).toList());
        Set<Subject> present =
                list
                        .staysOf(
                                snapshot,
                                Stream.concat(wanted.add().stream(), wanted.remove().stream())
                                        .toList())
                        .stream()
                        .map(Stay::subject)
                        .collect(Collectors.toSet());
        List<Subject> added = wanted.add().stream()
                .filter(subject -> !present.contains(subject))
                .toList();
        List<Subject> removed =
                wanted.remove().stream().filter(present::contains).toList();
        int subjects = list.subjects() + added.size() - removed.size();
        if (subjects > MOST_SUBJECTS || list.entries() + added.size() > MOST_ENTRIES) {
            throw new Problem(
                    Problem.Code.TOO_LARGE,
                    "A watchlist has at most " + MOST_SUBJECTS + " subjects, and takes " + MOST_ENTRIES
                            + " in all its life. Nothing was changed. Use another list for more.");
        }
        BlockRef tip = snapshot.tip();
        WatchlistChanged answer =
                new WatchlistChanged(BlockReference.of(snapshot, tip), added.size(), removed.size(), subjects);
        return () ->
                answering((added.isEmpty() && removed.isEmpty()) || edits.change(list, added, removed, tip), answer);
    }

    private static WatchlistView show(Snapshot snapshot, Arguments arguments) {
        Watchlist list = WatchlistFilter.named(snapshot, nameIn(arguments, snapshot));
        if (AddressParts.ofOutputs(arguments.on(snapshot.network(), snapshot::accepts)) == null) {
            return new WatchlistView(list.name(), list.subjects(), null);
        }
        Map<String, List<Subject>> asked = new TreeMap<>();
        for (String text : requireNonNull(arguments.values().get(Filters.ADDRESSES.name()))) {
            Query one = arguments.with(Filters.ADDRESSES, text).on(snapshot.network(), snapshot::accepts);
            asked.put(text, Subject.allOf(requireNonNull(AddressParts.ofOutputs(one))));
        }
        Map<Subject, Long> slots =
                list
                        .staysOf(
                                snapshot,
                                asked.values().stream().flatMap(List::stream).toList())
                        .stream()
                        .collect(Collectors.toMap(Stay::subject, Stay::sinceSlot));
        Map<Long, BlockReference> blocks = new HashMap<>();
        Map<String, BlockReference> since = new TreeMap<>();
        asked.forEach((text, subjects) -> subjects.stream()
                .map(slots::get)
                .filter(Objects::nonNull)
                .max(Comparator.naturalOrder())
                .ifPresent(slot -> since.put(text, blocks.computeIfAbsent(slot, first -> blockBy(snapshot, slot)))));
        return new WatchlistView(list.name(), list.subjects(), since);
    }

    private static BlockReference blockBy(Snapshot snapshot, long slot) {
        return BlockReference.of(
                snapshot,
                snapshot.blocks()
                        .lastBySlot(slot)
                        .or(() -> snapshot.blocks().oldest())
                        .orElseThrow());
    }

    private static String nameIn(Arguments arguments, Snapshot snapshot) {
        return arguments.on(snapshot.network(), snapshot::accepts).get(NAME).orElseThrow();
    }

    private static Optional<?> answering(boolean isStored, Object answer) {
        return Optional.of(answer).filter(any -> isStored);
    }

    private static Problem tooBusy() {
        return new Problem(
                Problem.Code.OVERLOADED,
                "Too many changes are arriving at once, and this one was not made. Try again shortly.");
    }
}
