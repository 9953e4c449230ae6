package dev.kedge.api.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.Hash;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Base64;

/** An API key. It has 256 random bits, so a fast hash protects it. */
public final class ApiKey {
    private static final int RANDOM_BYTES = 32;

    private ApiKey() {}

    public static String generate() {
        byte[] random = new byte[RANDOM_BYTES];
        new SecureRandom().nextBytes(random);
        return "kedge_" + Base64.getUrlEncoder().withoutPadding().encodeToString(random);
    }

    public static Hash sha256(String key) {
        try {
            return new Hash(MessageDigest.getInstance("SHA-256").digest(key.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
