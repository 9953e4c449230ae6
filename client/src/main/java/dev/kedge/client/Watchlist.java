package dev.kedge.client;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A named set of addresses and credentials that belongs to the client's API key. {@link Query#watchlist} reads its rows. */
public final class Watchlist {
    /** So many of the longest addresses fit into one request. */
    private static final int SUBJECTS_AT_ONCE = 5_000;

    /**
     * What one request changed.
     *
     * @param since the block after which that counts. A subject that was as wanted already keeps its own
     * @param subjects how many the list has now
     */
    public record Change(BlockReference since, int added, int removed, int subjects) {}

    private record View(String name, int subjects, @Nullable Map<String, BlockReference> since) {}

    private final Transport transport;
    private final String name;
    private final String path;

    Watchlist(Transport transport, String name) {
        this.transport = transport;
        this.name = name;
        path = "watchlists/" + Lookup.escaped(name);
    }

    /** Makes the list, unless it is there. */
    public Watchlist create() {
        transport.write("PUT", path, Map.of(), Json.reader(View.class));
        return this;
    }

    /** Deletes the list. It throws with the code {@code not_found} if there is none. */
    public void delete() {
        transport.write("DELETE", path, Map.of(), Json.reader(View.class));
    }

    /** How many subjects it has. */
    public int size() {
        return transport.get(path, Json.reader(View.class)).subjects;
    }

    /** The block after which a subject counts, which a fork can move down. It is empty if the subject is not on the list. */
    public Optional<BlockReference> since(String subject) {
        return Optional.ofNullable(
                        transport.get(path + "?address=" + Lookup.escaped(subject), Json.reader(View.class)).since)
                .flatMap(all -> all.values().stream().findFirst());
    }

    /** Starts a query for what its subjects hold. */
    public BalanceQuery balance() {
        return new BalanceQuery(transport, Map.of("watchlist", List.of(name)));
    }

    /** Adds any number of subjects. It gives one change for each 5,000, in their order. */
    public List<Change> add(Collection<String> subjects) {
        return change("add", List.copyOf(subjects));
    }

    /** Removes any number of subjects. It gives one change for each 5,000, in their order. */
    public List<Change> remove(Collection<String> subjects) {
        return change("remove", List.copyOf(subjects));
    }

    private List<Change> change(String field, List<String> subjects) {
        List<Change> changes = new ArrayList<>();
        for (int from = 0; from < subjects.size(); from += SUBJECTS_AT_ONCE) {
            List<String> some = subjects.subList(from, Math.min(subjects.size(), from + SUBJECTS_AT_ONCE));
            changes.add(transport.write("POST", path + "/subjects", Map.of(field, some), Json.reader(Change.class)));
        }
        return changes;
    }
}
