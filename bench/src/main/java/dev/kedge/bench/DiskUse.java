package dev.kedge.bench;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.sql.Sessions;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** The bytes of a database: those of each table with its indexes, and those that PostgreSQL keeps for itself. */
record DiskUse(Map<String, Long> tables) {

    static DiskUse of(DatabaseUrl url) {
        return Sessions.read(url, sql -> {
            Map<String, Long> tables = new HashMap<>();
            sql.fetch("SELECT relname::text, pg_total_relation_size(relid) FROM pg_stat_user_tables")
                    .forEach(row -> tables.merge("`" + row.get(0) + "`", row.get(1, Long.class), Long::sum));
            long all = sql.fetchSingle("SELECT pg_database_size(current_database())")
                    .get(0, Long.class);
            tables.put("PostgreSQL's catalog", all - new DiskUse(tables).bytes());
            return new DiskUse(tables);
        });
    }

    long bytes() {
        return tables.values().stream().mapToLong(Long::longValue).sum();
    }

    double megabytes() {
        return bytes() / 1e6;
    }

    DiskUse since(DiskUse earlier) {
        Map<String, Long> growth = new HashMap<>(tables);
        earlier.tables.forEach((table, bytes) -> growth.merge(table, -bytes, Long::sum));
        return new DiskUse(growth);
    }

    /** The largest tables with their shares, as text. */
    String largest(int count) {
        return tables.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(count)
                .map(table -> table.getKey() + " " + 100 * table.getValue() / bytes() + "%")
                .collect(Collectors.joining(", "));
    }
}
