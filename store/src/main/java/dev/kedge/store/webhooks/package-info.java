/**
 * How far each webhook has got. Start at {@link WebhookTable}.
 */
@NullMarked
package dev.kedge.store.webhooks;

import org.jspecify.annotations.NullMarked;
