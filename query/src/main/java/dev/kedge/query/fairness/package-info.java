/** Keeps one caller from holding up the rest. Start at {@link dev.kedge.query.fairness.Shares}. */
@NullMarked
package dev.kedge.query.fairness;

import org.jspecify.annotations.NullMarked;
