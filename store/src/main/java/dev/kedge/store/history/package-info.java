/** The transactions that touch each key. Start at {@code HistoryRun} for the format, and at {@code History} to read it. */
@NullMarked
package dev.kedge.store.history;

import org.jspecify.annotations.NullMarked;
