/** The formats of the database: it creates the tables, migrates the record, and refuses what Kedge must not touch. */
@NullMarked
package dev.kedge.store.migration;

import org.jspecify.annotations.NullMarked;
