package dev.kedge.api.access;

import dev.kedge.cardano.Hash;
import java.security.SecureRandom;
import java.util.Base64;
import org.apache.commons.codec.digest.DigestUtils;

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
        return new Hash(DigestUtils.sha256(key));
    }
}
