package dev.kedge.store.sql;

import java.sql.Connection;

/** What a batch adds to one table, ready to be sent. */
public interface Rows {
    void send(Connection connection);
}
