package dev.kedge.store.upgrade;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.util.Optional;

/**
 * How far a replay has come.
 *
 * @param percent of the stored blocks
 * @param height of the last block replayed
 * @param tipHeight of the last block stored
 */
public record ReplayProgress(int percent, long height, long tipHeight) {
    private static final String QUERY = """
            SELECT 100 * (done - first + 1) / (last - first + 1), done, last
            FROM (SELECT min(height), max(height) FROM %s.block) stored(first, last), %s.replay,
                LATERAL (SELECT least(last, coalesce(height, first - 1))) replayed(done)
            WHERE last IS NOT NULL""";

    /** Empty if none has begun, or if the role may not see it. */
    public static Optional<ReplayProgress> read(DatabaseUrl url) {
        return Sessions.read(
                url,
                sql -> sql.connectionResult(connection -> Optional.of(Workspace.of(connection))
                        .filter(Workspace::exists)
                        .flatMap(ReplayProgress::of)));
    }

    static Optional<ReplayProgress> of(Workspace workspace) {
        return Sql.of(QUERY.formatted(workspace.home(), workspace.name()))
                .fetchOne(
                        workspace.connection(),
                        row -> new ReplayProgress(row.getInt(1), row.getLong(2), row.getLong(3)));
    }

    @Override
    public String toString() {
        return "replayed " + percent + "% (height " + height + " of " + tipHeight + ")";
    }
}
