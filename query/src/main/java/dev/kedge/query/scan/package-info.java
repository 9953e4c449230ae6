/** Reads rows in chain order, a bounded number at a time. It knows no cursors. Start at {@code RowSource}. */
@NullMarked
package dev.kedge.query.scan;

import org.jspecify.annotations.NullMarked;
