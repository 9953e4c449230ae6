package dev.kedge.postgres;

import dev.kedge.cardano.KedgeException;
import java.net.SocketTimeoutException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.Set;
import org.postgresql.PGConnection;

/**
 * Notices a connection pooler, such as PgBouncer. In transaction mode it gives each transaction whichever server session
 * is free, so settings, prepared statements, LISTEN and session locks end up with strangers.
 */
public final class Pooler {
    private static final int ROUNDS = 4;
    private static final int PROBE_SILENCE_SECONDS = 5;

    private Pooler() {}

    /** Whether nothing may be left on this connection's session. It asks the server nothing. */
    public static boolean mayShareSession(Connection connection) throws SQLException {
        return connection.unwrap(PGConnection.class).getPrepareThreshold() == 0;
    }

    /** A pooler makes up the process id that it greets a client with. Behind one, statements are not kept prepared. */
    static Connection adapt(Connection connection) throws SQLException {
        try {
            PGConnection driver = connection.unwrap(PGConnection.class);
            if (serverProcess(connection) != driver.getBackendPID()) {
                driver.setPrepareThreshold(0);
            }
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    /** The writer's lock needs a session of its own. A pooler in session mode gives it one. */
    public static void refuseTransactionMode(DatabaseUrl url) {
        try (Connection one = url.connect()) {
            if (mayShareSession(one) && sharesSessions(one, url)) {
                throw new KedgeException(
                        url
                                + " is a connection pooler in transaction mode, such as PgBouncer, and the writer's lock needs a session of its own."
                                + " Nothing was changed. Point this command at PostgreSQL itself; `kedge serve` can use the pooler.");
            }
        } catch (SQLException e) {
            throw new DatabaseException("Cannot connect to " + url, e);
        }
    }

    /** Two clients that take turns meet on one server process, or one of them moves to another. */
    private static boolean sharesSessions(Connection one, DatabaseUrl url) throws SQLException {
        Set<Integer> ofOne = new HashSet<>(Set.of(serverProcess(one)));
        Set<Integer> ofOther = new HashSet<>();
        try (Connection other = url.connect(PROBE_SILENCE_SECONDS)) {
            for (int round = 0; round < ROUNDS; round++) {
                ofOther.add(serverProcess(other));
                ofOne.add(serverProcess(one));
            }
        } catch (SQLException e) {
            // With room for one session alone, the second client waits for the first to leave.
            if (e.getCause() instanceof SocketTimeoutException) {
                return false;
            }
            throw e;
        }
        return ofOne.size() > 1 || ofOther.size() > 1 || ofOne.equals(ofOther);
    }

    private static int serverProcess(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT pg_backend_pid()")) {
            row.next();
            return row.getInt(1);
        }
    }
}
