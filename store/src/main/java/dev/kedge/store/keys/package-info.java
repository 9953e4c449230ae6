/** Addresses, credentials, policies and assets, each with its id and its first appearance. Start at {@code KeyIndex}. */
@NullMarked
package dev.kedge.store.keys;

import org.jspecify.annotations.NullMarked;
