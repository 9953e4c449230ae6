package dev.kedge.store.write;

import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.sql.Sessions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.jooq.DSLContext;

/** Builds B-trees on a session of its own, while the writer does something else. */
public final class BackgroundBuild implements AutoCloseable {
    private final Connection connection;
    private final FutureTask<Boolean> work;

    public BackgroundBuild(DatabaseUrl url, Consumer<DSLContext> building) {
        connection = Sessions.connect(url);
        work = new FutureTask<>(() -> run(building));
        Thread thread = new Thread(work, "build");
        thread.setDaemon(true);
        thread.start();
    }

    public boolean isDone() {
        return work.isDone();
    }

    public void await() throws InterruptedException {
        try {
            work.get();
        } catch (ExecutionException e) {
            throw new DatabaseException("Cannot build an index", e);
        }
    }

    /** The server drops the work of a session that is gone, and the next build starts afresh. */
    @Override
    public void close() {
        try {
            connection.abort(Runnable::run);
        } catch (SQLException alreadyGone) {
            // Nothing is left to end.
        }
    }

    private boolean run(Consumer<DSLContext> building) throws SQLException {
        try (connection;
                Statement statement = connection.createStatement()) {
            // If this process freezes before a commit, the writer that takes over needs the locks.
            statement.execute(WriterSession.WAIT_FOR_OTHERS + "; SET idle_in_transaction_session_timeout = '30s'");
            WriterSession.noticeDeadClients(statement);
            building.accept(Sessions.sql(connection));
            return true;
        }
    }
}
