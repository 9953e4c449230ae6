/** What every family of tables is given to write, and what it must provide. Start at {@code ChainIndex}. */
@NullMarked
package dev.kedge.store.batch;

import org.jspecify.annotations.NullMarked;
