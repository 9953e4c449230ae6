/** Questions that need several families of tables. It holds no SQL of its own. Start at {@code UtxoSearch}. */
@NullMarked
package dev.kedge.store.search;

import org.jspecify.annotations.NullMarked;
