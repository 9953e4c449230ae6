package dev.kedge.client;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One list with its filters, and the ways to read it. It is immutable: each filter returns another query, and replaces any
 * earlier value of that filter. Values of one filter are ORed, and different filters are ANDed. A filter with no values, or
 * one that the list does not have, is refused by the server.
 */
public final class Query<T extends Row> {
    private final Transport transport;
    private final String list;
    private final Class<T> row;
    private final Map<String, List<String>> parameters;

    Query(Transport transport, String list, Class<T> row, Map<String, List<String>> parameters) {
        this.transport = transport;
        this.list = list;
        this.row = row;
        this.parameters = parameters;
    }

    /** Sets any parameter of the API, such as {@code relation}, {@code pairedWith} or {@code fromSlot}. */
    public Query<T> with(String parameter, Collection<?> values) {
        Map<String, List<String>> changed = new HashMap<>(parameters);
        changed.put(parameter, values.stream().map(Object::toString).toList());
        return new Query<>(transport, list, row, changed);
    }

    /** Sets any parameter of the API to one value. */
    public Query<T> with(String parameter, Object value) {
        return with(parameter, List.of(value));
    }

    /** Keeps the rows of these addresses or credentials. */
    public Query<T> address(String... addresses) {
        return with("address", List.of(addresses));
    }

    /**
     * Matches each credential of {@link #address} in the {@code payment}, the {@code stake} or {@code any} part of an address,
     * whatever its spelling.
     */
    public Query<T> part(String part) {
        return with("part", part);
    }

    /** Keeps the transactions, movements or UTxOs of the subjects of this {@link Watchlist}. */
    public Query<T> watchlist(String name) {
        return with("watchlist", name);
    }

    /** Gives the UTxOs as of the tip with the pending transactions applied. */
    public Query<T> pending() {
        return with("pending", true);
    }

    /** Addresses with one of these as their payment or stake part, or certificates that name one. */
    public Query<T> credential(String... credentials) {
        return with("credential", List.of(credentials));
    }

    /** Keeps the rows of these policies. */
    public Query<T> policy(String... policies) {
        return with("policy", List.of(policies));
    }

    /** Keeps the rows of these assets, each a fingerprint, or policy and name in hex. */
    public Query<T> asset(String... assets) {
        return with("asset", List.of(assets));
    }

    /** The transactions with these hashes. */
    public Query<T> hash(String... hashes) {
        return with("hash", List.of(hashes));
    }

    /** The UTxOs that the transactions with these hashes created. */
    public Query<T> tx(String... hashes) {
        return with("tx", List.of(hashes));
    }

    /** The UTxOs whose reference script has one of these hashes. */
    public Query<T> scriptHash(String... hashes) {
        return with("scriptHash", List.of(hashes));
    }

    /** Certificates, credentials, rewards or proposals of these types. */
    public Query<T> type(String... types) {
        return with("type", List.of(types));
    }

    /** The votes of these DReps, pools or committee members. */
    public Query<T> voter(String... voters) {
        return with("voter", List.of(voters));
    }

    /** These proposals, or the votes on them. Each is a CIP-129 id, or a transaction, # and an index. */
    public Query<T> action(String... actions) {
        return with("action", List.of(actions));
    }

    /** The stake or the rewards of these stake addresses. */
    public Query<T> account(String... accounts) {
        return with("account", List.of(accounts));
    }

    /** These pools, or the stake or the rewards in them. */
    public Query<T> pool(String... pools) {
        return with("pool", List.of(pools));
    }

    /** These DReps. */
    public Query<T> drep(String... dreps) {
        return with("drep", List.of(dreps));
    }

    /** The blocks that these pools made. */
    public Query<T> producer(String... pools) {
        return with("producer", List.of(pools));
    }

    /** The blocks of these epochs, the stake that is active in them, or the rewards that were earned in them. */
    public Query<T> epoch(long... epochs) {
        return with("epoch", Arrays.stream(epochs).boxed().toList());
    }

    /** The {@link Pool pools}, {@link Drep DReps} or {@link GovernanceAction proposals} with these statuses. */
    public Query<T> status(String... statuses) {
        return with("status", List.of(statuses));
    }

    /** Adds fields: cbor, inputs, outputs, metadata or (with an address) change to transactions, supply or token to assets, and token to holdings. */
    public Query<T> include(String... parts) {
        return with("include", List.of(parts));
    }

    /** Sorts by these fields, with a minus for descending, such as {@code -chain} for newest first. */
    public Query<T> sort(String... fields) {
        return with("sort", List.of(fields));
    }

    /** Reads the list as of the block with this hash. */
    public Query<T> until(String block) {
        return with("until", block);
    }

    /** Keeps the rows that are later on the chain than the block with this hash. */
    public Query<T> after(String block) {
        return with("after", block);
    }

    /** Stays this many blocks below the tip. Cursors and positions carry it; given beside one, it replaces theirs. */
    public Query<T> confirmations(int blocks) {
        return with("confirmations", blocks);
    }

    /** Keeps the rows at or after this moment. */
    public Query<T> from(Instant time) {
        return with("fromTime", time);
    }

    /** Keeps the rows at or before this moment. */
    public Query<T> to(Instant time) {
        return with("toTime", time);
    }

    /** How many rows each request fetches, up to 1,000. It does not limit the list. */
    public Query<T> pageSize(int rows) {
        return with("limit", rows);
    }

    /** The first page. It can be empty though the list goes on. */
    public Page<T> page() {
        return page(null);
    }

    /** The page at a cursor of this query; the first if it is null. */
    public Page<T> page(@Nullable String cursor) {
        return transport.query(list, cursor == null ? parameters : with("cursor", cursor).parameters, Json.pageOf(row));
    }

    /** Every page, empty ones too, each fetched when it is reached. Rollbacks are as for {@link #stream()}. */
    public Stream<Page<T>> pages() {
        return new Walk<>(this, null).pages();
    }

    /**
     * Every row, fetched page by page as they are reached.
     *
     * <p>Reading it throws {@link RolledBackException} if a rollback takes rows that it has handed out. It rides out any other.
     */
    public Stream<T> stream() {
        return stream(null);
    }

    /** The rows from a cursor on, such as {@link RolledBackException#resumeCursor}. */
    public Stream<T> stream(@Nullable String cursor) {
        return new Walk<>(this, cursor).pages().flatMap(page -> page.items().stream());
    }

    /** The whole list as of one block. It recovers from rollbacks by itself, unless the query's own block dies. */
    public Collected<T> collect() {
        return Walk.collect(this);
    }

    /**
     * Reports the list's rows, and then each new row and each rollback as it comes. It returns when the thread is interrupted.
     * It rides out an outage of any length, and tells the listener. It throws what the listener does, and what no retry can
     * mend, such as a position from another chain.
     *
     * @param position the last one that the listener stored for this query; null to start from the first row
     */
    public void follow(@Nullable String position, Listener<T> listener) {
        if (isStateList()
                || parameters.getOrDefault("sort", List.of()).stream()
                        .anyMatch(field -> !field.matches("chain|firstSeen"))) {
            throw new IllegalStateException(
                    "Only an event list in chain order can be followed. Leave out `sort`, and an asset's supply and token; for UTxOs, use a UtxoTracker. Read any other state list again.");
        }
        Following.run(ridingOutOutages(listener), position, listener);
    }

    Query<T> ridingOutOutages(OutageListener listener) {
        return new Query<>(transport.ridingOutOutages(listener), list, row, parameters);
    }

    Set<String> parameterNames() {
        return parameters.keySet();
    }

    /** Another list, with the same parameters. */
    <R extends Row> Query<R> on(String otherList, Class<R> otherRow) {
        return new Query<>(transport, otherList, otherRow, parameters);
    }

    private boolean isStateList() {
        return Set.of("utxos", "holdings", "epochs", "pools", "dreps", "proposals")
                        .contains(list)
                || (list.equals("assets") && parameters.containsKey("include"));
    }
}
