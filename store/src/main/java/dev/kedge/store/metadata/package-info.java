/** The transactions under each metadata label. */
@NullMarked
package dev.kedge.store.metadata;

import org.jspecify.annotations.NullMarked;
