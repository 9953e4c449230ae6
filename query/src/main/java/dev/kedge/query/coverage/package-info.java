/** Whether an index has all that a request needs. Start at {@link Coverage}. */
package dev.kedge.query.coverage;
