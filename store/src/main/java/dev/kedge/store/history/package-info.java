/** The transactions that touch each key, and what each owner has received. Start at {@code HistoryEntries} for the format, and at {@code History} to read it. */
@NullMarked
package dev.kedge.store.history;

import org.jspecify.annotations.NullMarked;
