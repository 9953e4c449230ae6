/** Scripts and datums, each at the first transaction that spells it out. */
@NullMarked
package dev.kedge.store.scripts;

import org.jspecify.annotations.NullMarked;
