/** Blocks, their headers and their totals. Start at {@code BlockIndex}. */
@NullMarked
package dev.kedge.store.blocks;

import org.jspecify.annotations.NullMarked;
