/** Outputs, unspent and spent. Start at {@code OutputIndex} and {@code Unspent}. */
@NullMarked
package dev.kedge.store.outputs;

import org.jspecify.annotations.NullMarked;
