/** What a cursor holds, and its bytes. Callers store cursors, so a format never changes. Start at {@code Cursor}. */
@NullMarked
package dev.kedge.query.cursor;

import org.jspecify.annotations.NullMarked;
