/** What happens between two epochs, with a file for each stage. Start at {@link Boundary}. */
@NullMarked
package dev.kedge.ledger.boundary;

import org.jspecify.annotations.NullMarked;
