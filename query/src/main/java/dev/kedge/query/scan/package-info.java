/**
 * Reads ranges of database indexes in chain order or by a value, a bounded number of entries at a time. It uses {@code snapshot}, and
 * knows no cursors. Start at {@link RowSource}.
 */
package dev.kedge.query.scan;
