/** Brings a database to this version's format, and refuses one that it must not touch. */
@NullMarked
package dev.kedge.store.migration;

import org.jspecify.annotations.NullMarked;
