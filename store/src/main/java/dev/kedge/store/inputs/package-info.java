/** The outputs that each transaction spends or refers to. Start at {@code Inputs}. */
@NullMarked
package dev.kedge.store.inputs;

import org.jspecify.annotations.NullMarked;
