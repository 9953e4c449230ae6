/** The network that an index holds, its genesis and parameters, and how far the writer has got. */
@NullMarked
package dev.kedge.store.network;

import org.jspecify.annotations.NullMarked;
