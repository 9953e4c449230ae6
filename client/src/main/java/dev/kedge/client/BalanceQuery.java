package dev.kedge.client;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The balance of some addresses, with its options. It is immutable: each option returns another query. */
public final class BalanceQuery {
    private final Transport transport;
    private final Map<String, List<String>> parameters;

    BalanceQuery(Transport transport, Map<String, List<String>> parameters) {
        this.transport = transport;
        this.parameters = parameters;
    }

    /** Matches each credential in the {@code payment}, the {@code stake} or {@code any} part of an address, whatever its spelling. */
    public BalanceQuery part(String part) {
        return with("part", part);
    }

    /** Asks for the balance at the tip with the pending transactions applied. */
    public BalanceQuery pending() {
        return with("pending", true);
    }

    /** Leaves {@link Balance#assets} empty, which makes the cost the same for any wallet. */
    public BalanceQuery withoutAssets() {
        return with("assets", false);
    }

    /** Asks for the balance as of the block with this hash or height. */
    public BalanceQuery until(String block) {
        return with("until", block);
    }

    /** Asks for the balance as of the block this many below the tip. */
    public BalanceQuery confirmations(int blocks) {
        return with("confirmations", blocks);
    }

    /** Asks for the balance as of the last block at or before this moment. */
    public BalanceQuery to(Instant time) {
        return with("toTime", time);
    }

    /** Asks for the balance as of the last block at or before this slot. */
    public BalanceQuery toSlot(long slot) {
        return with("toSlot", slot);
    }

    /** Asks the server. */
    public Balance get() {
        return transport.query("balance", parameters, Json.reader(Balance.class));
    }

    private BalanceQuery with(String parameter, Object value) {
        Map<String, List<String>> changed = new HashMap<>(parameters);
        changed.put(parameter, List.of(value.toString()));
        return new BalanceQuery(transport, changed);
    }
}
