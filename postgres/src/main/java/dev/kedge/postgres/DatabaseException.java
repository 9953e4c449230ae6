package dev.kedge.postgres;

import dev.kedge.cardano.KedgeException;
import java.sql.SQLException;
import java.util.Objects;

/** PostgreSQL could not be reached, or refused a statement. */
public final class DatabaseException extends KedgeException {
    private static final String IN_FAILED_TRANSACTION = "25P02";

    private final String state;

    /** @param failure a {@link SQLException}, or an exception caused by one */
    public DatabaseException(String doing, Exception failure) {
        super(doing + ": " + reason(failure) + " " + remedy(stateOf(failure), reason(failure)), failure);
        state = stateOf(failure);
    }

    /** The SQLSTATE code, or the empty string. */
    public String state() {
        return state;
    }

    /** Whether the session has ended, as opposed to one statement in it. */
    public boolean isLostConnection() {
        return state.matches("08.*|57P.*|25P03");
    }

    /** The {@link #state} of a failure that is not wrapped yet. */
    public static String stateOf(Exception failure) {
        return sqlCause(failure) instanceof SQLException sql ? Objects.toString(sql.getSQLState(), "") : "";
    }

    private static Throwable sqlCause(Exception failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql && !followsAnotherFailure(sql)) {
                return sql;
            }
        }
        return failure;
    }

    /** jOOQ ignores a failed look-up of a result's metadata. The driver gives that as the cause of the next refusal. */
    private static boolean followsAnotherFailure(SQLException refusal) {
        return IN_FAILED_TRANSACTION.equals(refusal.getSQLState()) && refusal.getCause() instanceof SQLException;
    }

    private static String reason(Exception failure) {
        String firstLine = String.valueOf(sqlCause(failure).getMessage())
                .lines()
                .findFirst()
                .orElse("");
        return firstLine.endsWith(".") ? firstLine : firstLine + ".";
    }

    private static String remedy(String state, String reason) {
        // The driver and poolers report these as failures of the connection.
        if (state.startsWith("08") && reason.matches("(?i).*(\\bSSL|certificate|hostname|PKIX).*")) {
            return "Check sslmode and the other ssl parameters in --db-url.";
        }
        if (state.startsWith("08") && reason.matches("(?i).*(password|authenticat).*")) {
            return "Check the user, and the password in --db-url, PGPASSWORD or ~/.pgpass.";
        }
        return switch (state) {
            case "28000", "28P01" ->
                "Check the user and the password in --db-url, PGPASSWORD or ~/.pgpass, and the server's pg_hba.conf.";
            case "2BP01" -> "Drop your own view or other object that needs it, and run the command again.";
            case "3D000" -> "Create the database, or name another in --db-url.";
            case "42501" ->
                "To write, use a role that owns the database; to serve, one that may SELECT from its tables.";
            case "25006" -> "A standby can only serve: point this command at the primary.";
            case "53100" -> "Free some disk space; what was committed is kept.";
            case "53300" -> "Raise the server's max_connections, or lower --db-connections.";
            case "3F000" -> "Create the schema public, or name one with currentSchema in --db-url.";
            case "08000", "08001", "08003", "08006", "08007", "57P01", "57P02", "57P03" ->
                "Check that PostgreSQL is running and reachable; what was committed is kept.";
            default -> "The server's log may say more; what was committed is kept.";
        };
    }
}
