package dev.kedge.store.webhooks;

import dev.kedge.store.sql.SideWriter;
import dev.kedge.store.sql.Sql;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The stored steps of the webhooks. A step that another process has taken first changes nothing here. */
public record WebhookTable(SideWriter database) {
    private static final String LIST = """
            WITH others AS (UPDATE webhook SET listed = false WHERE name <> ALL(?::text[]))
            INSERT INTO webhook (name) SELECT unnest(?::text[]) ON CONFLICT (name) DO UPDATE SET listed = true RETURNING name""";

    private static final String ADVANCE = """
            UPDATE webhook SET step = step + 1, position = ?, read_slot = ?, message = nullif(?::bytea, ''), failures = 0, trouble = NULL,
                               delivered_slot = CASE WHEN ? THEN ? ELSE least(delivered_slot, ?) END
            WHERE name = ? AND step = ? RETURNING step""";

    private static final String DELIVERED = """
            UPDATE webhook SET message = NULL, delivered_slot = read_slot, failures = 0, trouble = NULL
            WHERE name = ? AND step = ? RETURNING step""";

    /**
     * Where a webhook stands.
     *
     * @param position null before its first step
     * @param message what the receiver must take before the next step; null if there is nothing
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Progress(
            String name, long step, @Nullable String position, byte @Nullable [] message, int failures) {}

    /** Starts those that are new. Any other keeps its position, in case it comes back. */
    public void list(List<String> names) {
        Object all = names.toArray(String[]::new);
        database.succeeds(Sql.of(LIST, all, all));
    }

    public Optional<Progress> read(String name) {
        return database
                .fetch(
                        Sql.of("SELECT step, position, message, failures FROM webhook WHERE name = ?", name),
                        row -> new Progress(name, row.getLong(1), row.getString(2), row.getBytes(3), row.getInt(4)))
                .stream()
                .findFirst();
    }

    /** The message is empty if the step has nothing to tell. */
    public void advance(Progress from, String position, long slot, byte[] message) {
        database.succeeds(
                Sql.of(ADVANCE, position, slot, message, message.length == 0, slot, slot, from.name, from.step));
    }

    public void delivered(Progress at) {
        database.succeeds(Sql.of(DELIVERED, at.name, at.step));
    }

    public void failed(String name, String trouble) {
        database.succeeds(Sql.of(
                "UPDATE webhook SET failures = failures + 1, trouble = ? WHERE name = ? RETURNING step",
                trouble,
                name));
    }
}
