/** The one writer: its lock, its transactions and its rollbacks. Start at {@code IndexWriter}. */
@NullMarked
package dev.kedge.store.write;

import org.jspecify.annotations.NullMarked;
