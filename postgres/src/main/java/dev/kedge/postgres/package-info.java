/** Reaches a PostgreSQL server, and runs a private one in a data folder that several processes can share. Start at {@code EmbeddedPostgres}. */
@NullMarked
package dev.kedge.postgres;

import org.jspecify.annotations.NullMarked;
