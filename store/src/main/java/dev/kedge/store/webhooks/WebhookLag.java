package dev.kedge.store.webhooks;

import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a webhook is doing.
 *
 * @param blocksBehind those after the last that its receiver has all the rows of, which includes its confirmations
 * @param failures in a row
 * @param trouble the cause of the last one; null while there are none
 */
public record WebhookLag(
        String name,
        long blocksBehind,
        int failures,
        @Nullable String trouble) {
    private static final Sql ALL = Sql.of("""
            SELECT name, (SELECT height FROM block WHERE slot <= delivered_slot ORDER BY slot DESC LIMIT 1),
                   (SELECT height FROM block ORDER BY slot LIMIT 1), failures, trouble
            FROM webhook WHERE listed ORDER BY name""");

    public static List<WebhookLag> all(Snapshot snapshot) {
        return snapshot.uncovered()
                .fetch(
                        ALL,
                        row -> new WebhookLag(
                                row.getString(1),
                                snapshot.tip().height() - row.getLong(row.getObject(2) == null ? 3 : 2),
                                row.getInt(4),
                                row.getString(5)));
    }
}
