/** Imports chunks, block files and archives. Start at {@code Importer}. */
@NullMarked
package dev.kedge.indexer.files;

import org.jspecify.annotations.NullMarked;
