package dev.kedge.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * What Kedge has sent to a webhook.
 *
 * @param type {@code add}, with its rows; {@code dropAbove}, with its slot; or {@code caughtUp}, with the block {@code until}
 */
public record WebhookMessage<T extends Row>(
        String type,
        String position,
        @Nullable List<T> rows,
        @Nullable Long slot,
        @Nullable BlockReference until) {
    private static final Duration LONGEST_SKEW = Duration.ofMinutes(5);

    /**
     * Checks a request's signature and age, and reads it. Drop it if you have seen its header {@code webhook-id} before.
     *
     * @param secret {@code whsec_…}, as in the operator's file
     * @param headers gives a header by its name in lower case
     * @param body the bytes as they came
     * @param row the type of the list's rows, such as {@code Movement.class}
     * @throws SecurityException if it is not from a Kedge that has the secret, or is over five minutes old
     */
    public static <T extends Row> WebhookMessage<T> verify(
            String secret, Function<String, @Nullable String> headers, byte[] body, Class<T> row) {
        String time = String.valueOf(headers.apply("webhook-timestamp"));
        byte[] expected =
                ("v1," + signature(secret, headers.apply("webhook-id") + "." + time + ".", body)).getBytes(UTF_8);
        if (Arrays.stream(String.valueOf(headers.apply("webhook-signature")).split(" ", -1))
                .noneMatch(given -> MessageDigest.isEqual(given.getBytes(UTF_8), expected))) {
            throw new SecurityException(
                    "The webhook's signature is wrong. Check the secret, and pass the body as it came.");
        }
        if (!time.matches("\\d{1,12}")
                || Math.abs(Instant.now().getEpochSecond() - Long.parseLong(time)) > LONGEST_SKEW.toSeconds()) {
            throw new SecurityException(
                    "The webhook's time is over five minutes from this machine's. Check both clocks.");
        }
        try {
            return Json.MAPPER.readValue(
                    body, Json.MAPPER.getTypeFactory().constructParametricType(WebhookMessage.class, row));
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "The webhook's rows are not of the type " + row.getSimpleName() + ".", e);
        }
    }

    private static String signature(String secret, String start, byte[] body) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(
                    Base64.getDecoder().decode(secret.strip().replaceFirst("^whsec_", "")), "HmacSHA256"));
            mac.update(start.getBytes(UTF_8));
            return Base64.getEncoder().encodeToString(mac.doFinal(body));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
