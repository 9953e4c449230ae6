/** Places on a chain, and the part of it that an index keeps. Start at {@code Position}. */
@NullMarked
package dev.kedge.cardano.chain;

import org.jspecify.annotations.NullMarked;
