/** The protocol parameters of every era, and changes to them. Start at {@link ProtocolParameters}. */
@NullMarked
package dev.kedge.cardano.parameters;

import org.jspecify.annotations.NullMarked;
