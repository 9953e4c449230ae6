package dev.kedge.api.kupo;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.RequestText;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.query.Problem;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Reads a pattern's text. */
final class PatternReader {
    private static final String ANY = "*";
    private static final Set<String> HASH_PREFIXES = Set.of("vkh", "addr_vkh", "stake_vkh", "script");
    private static final Set<String> KEY_PREFIXES = Set.of("vk", "addr_vk", "stake_vk");
    private static final int KEY_SIZE = 32;

    private PatternReader() {}

    /** No text stands for every output. */
    static OutputPattern read(@Nullable String text) {
        if (text == null || text.equals(ANY)) {
            return new OutputPattern.Any(true);
        }
        if (text.matches("\\{\\d+}")) {
            throw Problem.invalid(
                    "A metadata label chooses what Kupo indexes, and cannot be asked for. Use /v1/transactions?metadataLabel= for that.");
        }
        return split(text, "/", PatternReader::parts)
                .or(() -> split(text, "@", PatternReader::createdBy))
                .or(() -> split(text, "\\.", PatternReader::holding))
                .or(() -> address(text))
                .orElseThrow(
                        () -> RequestText.malformed(
                                "pattern",
                                text,
                                "*, an address, a stake address, PAYMENT/DELEGATION, POLICY.NAME or INDEX@TRANSACTION, where * can stand for a credential, a name or an index"));
    }

    static Optional<Integer> outputIndex(String text) {
        return text.matches("\\d{1,9}") ? Optional.of(Integer.parseInt(text)) : Optional.empty();
    }

    static Optional<AssetId> asset(PolicyId policy, String name) {
        return AssetId.parse(policy.hex() + "." + name);
    }

    private static Optional<OutputPattern> split(
            String text, String separator, BiFunction<String, String, Optional<OutputPattern>> reader) {
        String[] halves = text.split(separator, -1);
        return halves.length == 2 ? reader.apply(halves[0], halves[1]) : Optional.empty();
    }

    private static Optional<OutputPattern> parts(String payment, String delegation) {
        if (payment.equals(ANY) && delegation.equals(ANY)) {
            return Optional.of(new OutputPattern.Any(false));
        }
        String paymentHash = hashOf(payment).orElse(null);
        String delegationHash = hashOf(delegation).orElse(null);
        return (paymentHash != null || payment.equals(ANY)) && (delegationHash != null || delegation.equals(ANY))
                ? Optional.of(new OutputPattern.Parts(paymentHash, delegationHash))
                : Optional.empty();
    }

    private static Optional<OutputPattern> createdBy(String index, String tx) {
        Optional<Integer> number = outputIndex(index);
        return Typed.hash(tx)
                .filter(hash -> number.isPresent() || index.equals(ANY))
                .map(hash -> new OutputPattern.CreatedBy(hash, number.orElse(null)));
    }

    private static Optional<OutputPattern> holding(String policy, String name) {
        return PolicyId.parse(policy)
                .flatMap(id -> name.equals(ANY)
                        ? Optional.of(new OutputPattern.Holding(id, null))
                        : asset(id, name).map(asset -> new OutputPattern.Holding(id, asset)));
    }

    private static Optional<OutputPattern> address(String text) {
        return Owner.parse(text)
                .map(Owner::spelledAs)
                .map(address -> address.isReward()
                        ? new OutputPattern.Parts(
                                null, requireNonNull(address.stake()).hashHex())
                        : new OutputPattern.ExactAddress(address));
    }

    /** A credential is a hash, or a public key to take the hash of. */
    private static Optional<String> hashOf(String credential) {
        return bytesOf(credential, Credential.HASH_SIZE, HASH_PREFIXES)
                .or(() -> bytesOf(credential, KEY_SIZE, KEY_PREFIXES)
                        .map(key -> Credential.ofVerificationKey(Span.of(key)).hash()))
                .map(Hex::of);
    }

    private static Optional<byte[]> bytesOf(String text, int size, Set<String> prefixes) {
        return Typed.hex(text, size)
                .or(() -> prefixes.stream()
                        .flatMap(prefix -> Typed.bech32(text, prefix, size).stream())
                        .findFirst());
    }
}
