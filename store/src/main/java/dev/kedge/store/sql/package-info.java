/** How statements and bulk rows reach PostgreSQL. It knows no table. Start at {@code Sql}. */
@NullMarked
package dev.kedge.store.sql;

import org.jspecify.annotations.NullMarked;
