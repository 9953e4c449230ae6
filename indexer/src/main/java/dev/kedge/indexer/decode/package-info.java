/** Decodes blocks on every core, ahead of the writer. */
@NullMarked
package dev.kedge.indexer.decode;

import org.jspecify.annotations.NullMarked;
