package dev.kedge.store.upgrade;

import java.util.List;
import java.util.Objects;
import org.jooq.DSLContext;

/**
 * How far an upgrade has filled one index.
 *
 * @param percent of the blocks, and below 100
 * @param height of the block that it has reached
 * @param lastHeight of the block at which it will be whole
 */
public record BackfillProgress(String index, int percent, long height, long lastHeight) {
    public static final String DATUMS = "datums";
    public static final String DELEGATIONS = "delegations";
    public static final String DEX_EVENTS = "dex_events";
    public static final String BLOCK_TOTALS = "block_totals";
    public static final String CERTIFICATES = "certificates";
    public static final String GUARDRAILS = "guardrails";
    public static final String HELD_OUTPUTS = "held_outputs";
    public static final String HOLDINGS = "holdings";
    public static final String KEYS = "keys";
    public static final String METADATA = "metadata";
    public static final String PROJECTED_NFTS = "projected_nfts";
    public static final String PROPOSALS = "proposals";
    public static final String REWARD_TALLIES = "reward_tallies";
    public static final String SCRIPT_POLICIES = "script_policies";
    public static final String SCRIPTS = "scripts";
    public static final String VOTES = "votes";

    private static final String QUERY = """
            SELECT name, (SELECT min(height) FROM block),
                   (SELECT height FROM block WHERE slot >= next_position >> 20 ORDER BY slot LIMIT 1),
                   (SELECT height FROM block WHERE slot <= last_position >> 20 ORDER BY slot DESC LIMIT 1)
            FROM backfill ORDER BY name""";

    /** Of each index that is not whole yet. */
    public static List<BackfillProgress> read(DSLContext sql) {
        return sql.fetch(QUERY).map(row -> {
            long first = row.get(1, long.class);
            long last = row.get(3, long.class);
            long reached = Math.min(last, Objects.requireNonNullElse(row.get(2, Long.class), last));
            return new BackfillProgress(
                    row.get(0, String.class), (int) (100 * (reached - first) / (last - first + 1)), reached, last);
        });
    }

    @Override
    public String toString() {
        return index + " " + percent + "% (height " + height + " of " + lastHeight + ")";
    }
}
