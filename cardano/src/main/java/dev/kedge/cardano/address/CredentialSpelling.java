package dev.kedge.cardano.address;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.cbor.Span;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ways to write a credential that CIP-5, CIP-105 and CIP-129 define. */
public final class CredentialSpelling {
    /** What a credential is used as, where its spelling tells. */
    public enum Role {
        COMMITTEE_HOT,
        COMMITTEE_COLD,
        DREP,
        POOL,
        OTHER
    }

    /** A credential as it was written. */
    public record Spelled(Credential credential, Role role) {}

    private static final Pattern PREFIX = Pattern.compile(
            "(?<owner>(?:addr|stake)(?:_shared)?|policy|req_signer|gen_utxo|pool|drep|cc_hot|cc_cold)(?:_(?<form>vkh|vk|xvk|script))?");

    /** The roles, indexed by the high half of CIP-129's header byte. The low half is 2 for a key and 3 for a script. */
    private static final List<Role> GOVERNANCE_ROLES = List.of(Role.COMMITTEE_HOT, Role.COMMITTEE_COLD, Role.DREP);

    private static final int KEY_SIZE = 32;

    private CredentialSpelling() {}

    /** Reads bech32, or CIP-129's bytes in hex. A verification key stands for its hash. */
    public static Optional<Spelled> parse(String text) {
        return Typed.hex(text)
                .flatMap(CredentialSpelling::withHeader)
                .or(() -> Typed.bech32(text).flatMap(CredentialSpelling::of));
    }

    /** The usual spelling: a pool's id, or CIP-129's for governance. With no such role, the credential's CBOR in hex. */
    public static String spell(Credential credential, Role role) {
        return switch (role) {
            case POOL -> Bech32.encode(credential.hash(), "pool");
            case DREP -> cip129(credential, role, "drep");
            case COMMITTEE_HOT -> cip129(credential, role, "cc_hot");
            case COMMITTEE_COLD -> cip129(credential, role, "cc_cold");
            case OTHER -> credential.toString();
        };
    }

    private static String cip129(Credential credential, Role role, String prefix) {
        byte[] bytes = credential.bytes().clone();
        bytes[0] = (byte) ((GOVERNANCE_ROLES.indexOf(role) << 4) | (credential.isScript() ? 3 : 2));
        return Bech32.encode(bytes, prefix);
    }

    private static Optional<Spelled> of(Typed.Prefixed typed) {
        byte[] payload = typed.payload();
        if (typed.prefix().equals("script")) {
            return hash(payload, true, Role.OTHER);
        }
        Matcher prefix = PREFIX.matcher(typed.prefix());
        if (!prefix.matches()) {
            return Optional.empty();
        }
        Role role = roleOf(prefix.group("owner"));
        return switch (Objects.toString(prefix.group("form"), "")) {
            case "vkh" -> hash(payload, false, role);
            case "vk" -> key(payload, KEY_SIZE, role);
            // An extended key is followed by its chain code.
            case "xvk" -> key(payload, 2 * KEY_SIZE, role);
            case "script" -> GOVERNANCE_ROLES.contains(role) ? hash(payload, true, role) : Optional.empty();
            default ->
                hash(payload, false, role)
                        .or(() -> withHeader(payload))
                        .filter(spelled -> role != Role.OTHER && spelled.role() == role);
        };
    }

    private static Role roleOf(String owner) {
        return switch (owner) {
            case "cc_hot" -> Role.COMMITTEE_HOT;
            case "cc_cold" -> Role.COMMITTEE_COLD;
            case "drep" -> Role.DREP;
            case "pool" -> Role.POOL;
            default -> Role.OTHER;
        };
    }

    private static Optional<Spelled> hash(byte[] hash, boolean script, Role role) {
        return hash.length == Credential.HASH_SIZE
                ? Optional.of(new Spelled(Credential.at(script, hash, 0), role))
                : Optional.empty();
    }

    private static Optional<Spelled> key(byte[] key, int size, Role role) {
        return key.length == size
                ? Optional.of(new Spelled(Credential.ofVerificationKey(Span.of(Arrays.copyOf(key, KEY_SIZE))), role))
                : Optional.empty();
    }

    private static Optional<Spelled> withHeader(byte[] bytes) {
        if (bytes.length != 1 + Credential.HASH_SIZE
                || (bytes[0] & 0x0e) != 2
                || (bytes[0] & 0xff) >> 4 >= GOVERNANCE_ROLES.size()) {
            return Optional.empty();
        }
        return Optional.of(
                new Spelled(Credential.at((bytes[0] & 1) == 1, bytes, 1), GOVERNANCE_ROLES.get(bytes[0] >> 4)));
    }
}
