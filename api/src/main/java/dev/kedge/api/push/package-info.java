/**
 * Follows a list for a caller, and pushes each change as an event or to a webhook. Start at {@link Feed}.
 */
@NullMarked
package dev.kedge.api.push;

import org.jspecify.annotations.NullMarked;
