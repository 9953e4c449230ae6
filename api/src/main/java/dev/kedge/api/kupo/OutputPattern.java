package dev.kedge.api.kupo;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.access.Scope;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One of Kupo's patterns: which outputs a request is about. */
sealed interface OutputPattern {
    /** If the pattern names a transaction, the output must be known to be from that transaction. */
    boolean matches(Output output, Scope scope);

    /** The pattern as Kupo writes it. */
    String text();

    /** A pattern for addresses can also tell by those alone. */
    sealed interface OfAddresses extends OutputPattern {
        boolean matches(Address address);

        @Override
        default boolean matches(Output output, Scope scope) {
            return matches(output.address());
        }
    }

    record Any(boolean withByron) implements OfAddresses {
        @Override
        public boolean matches(Address address) {
            return withByron || !address.isByron();
        }

        @Override
        public String text() {
            return withByron ? "*" : "*/*";
        }
    }

    record ExactAddress(Address address) implements OfAddresses {
        @Override
        public boolean matches(Address other) {
            return address.equals(other);
        }

        @Override
        public String text() {
            return address.hex();
        }
    }

    /** Each part is a hash in hex, of a key or of a script; null for any. At least one is given. */
    record Parts(@Nullable String payment, @Nullable String delegation) implements OfAddresses {
        @Override
        public boolean matches(Address address) {
            return fits(payment, address.payment()) && fits(delegation, address.stake());
        }

        @Override
        public String text() {
            return Objects.toString(payment, "*") + "/" + Objects.toString(delegation, "*");
        }

        private static boolean fits(@Nullable String wanted, @Nullable Credential part) {
            return wanted == null || (part != null && part.hashHex().equals(wanted));
        }
    }

    /** With no asset, any of the policy will do. */
    record Holding(PolicyId policy, @Nullable AssetId asset) implements OutputPattern {
        @Override
        public boolean matches(Output output, Scope scope) {
            return output.assets().keySet().stream()
                    .anyMatch(held ->
                            scope.shows(held) && (asset == null ? held.policy().equals(policy) : held.equals(asset)));
        }

        @Override
        public String text() {
            return policy.hex() + "." + (asset == null ? "*" : asset.nameHex());
        }
    }

    /** With no index, any output of the transaction will do. */
    record CreatedBy(Hash tx, @Nullable Integer index) implements OutputPattern {
        @Override
        public boolean matches(Output output, Scope scope) {
            return index == null || index == output.index();
        }

        @Override
        public String text() {
            return Objects.toString(index, "*") + "@" + tx;
        }
    }
}
