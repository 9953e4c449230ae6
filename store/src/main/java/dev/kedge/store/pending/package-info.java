/**
 * The transactions that were sent through this index. Servers add them through an {@code Inbox}, the writer keeps their {@code Fates} in step
 * with the chain and offers them from an {@code Outbox}, and requests read them as a {@code PendingSet}.
 */
@NullMarked
package dev.kedge.store.pending;

import org.jspecify.annotations.NullMarked;
