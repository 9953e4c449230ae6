package dev.kedge.store.migration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.kedge.store.sql.Sql;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The tables, views and functions that follow from the record. They are never migrated: an upgrade makes them again. */
public final class DerivedTables {
    /** Each of these packages has a tables.sql. The first two have what the others use. */
    private static final String DEFINITIONS = Stream.of(
                    "sql packed balances blocks contracts governance history holdings inputs keys ledger metadata mints outputs scripts staking transactions"
                            .split(" "))
            .map(DerivedTables::definitionsOf)
            .collect(joining("\n"));

    private static final List<MatchResult> KINDS_AND_NAMES = Pattern.compile("(?m)^CREATE (TABLE|VIEW|FUNCTION) (\\w+)")
            .matcher(DEFINITIONS)
            .results()
            .toList();

    private DerivedTables() {}

    public static List<String> names() {
        return KINDS_AND_NAMES.stream().map(object -> object.group(2)).toList();
    }

    public static List<String> tables() {
        return KINDS_AND_NAMES.stream()
                .filter(object -> object.group(1).equals("TABLE"))
                .map(object -> object.group(2))
                .toList();
    }

    /** Creates them empty, in the session's current schema. */
    public static void create(Connection connection) {
        Sql.of(DEFINITIONS).execute(connection);
    }

    /** Drops any format's tables of these names from the current schema. It fails if a view of someone else's needs one. */
    public static void drop(Connection connection) {
        String schema = currentSchema(connection);
        // Each may need those before it.
        for (int i = KINDS_AND_NAMES.size() - 1; i >= 0; i--) {
            MatchResult object = KINDS_AND_NAMES.get(i);
            Sql.of("DROP %s IF EXISTS %s.%s".formatted(object.group(1), schema, object.group(2)))
                    .execute(connection);
        }
    }

    /** Moves them into the current schema from another, whose name is quoted. No row is copied. */
    public static void moveFrom(String other, Connection connection) {
        String schema = currentSchema(connection);
        for (MatchResult object : KINDS_AND_NAMES) {
            Sql.of("ALTER %s %s.%s SET SCHEMA %s".formatted(object.group(1), other, object.group(2), schema))
                    .execute(connection);
        }
    }

    private static String currentSchema(Connection connection) {
        return Sql.of("SELECT quote_ident(current_schema())")
                .fetch(connection, row -> row.getString(1))
                .get(0);
    }

    private static String definitionsOf(String family) {
        try (InputStream text = DerivedTables.class.getResourceAsStream("/dev/kedge/store/" + family + "/tables.sql")) {
            return new String(requireNonNull(text).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
