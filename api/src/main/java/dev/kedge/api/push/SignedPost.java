package dev.kedge.api.push;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;
import org.apache.commons.lang3.ArrayUtils;

/** Sends one message by the Standard Webhooks scheme. */
final class SignedPost {
    private static final Duration LONGEST_ANSWER = Duration.ofSeconds(30);

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .build();

    /** Empty if the receiver took it; otherwise what went wrong, in words that hold nothing of the receiver's. */
    Optional<String> send(Webhook webhook, String id, byte[] body) throws InterruptedException {
        String time = String.valueOf(Instant.now().getEpochSecond());
        byte[] signed = ArrayUtils.addAll((id + "." + time + ".").getBytes(UTF_8), body);
        byte[] signature =
                new HmacUtils(HmacAlgorithms.HMAC_SHA_256, webhook.secret().getEncoded()).hmac(signed);
        CompletableFuture<HttpResponse<Void>> call = client.sendAsync(
                HttpRequest.newBuilder(webhook.url())
                        .header("Content-Type", "application/json")
                        .header("webhook-id", id)
                        .header("webhook-timestamp", time)
                        .header("webhook-signature", "v1," + Base64.getEncoder().encodeToString(signature))
                        .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                        .build(),
                HttpResponse.BodyHandlers.discarding());
        try {
            int status = call.get(LONGEST_ANSWER.toSeconds(), TimeUnit.SECONDS).statusCode();
            return status / 100 == 2
                    ? Optional.empty()
                    : Optional.of("The receiver answered " + status
                            + (status / 100 == 3 ? ", and no redirect is followed." : "."));
        } catch (TimeoutException e) {
            return Optional.of("The receiver did not answer within " + LONGEST_ANSWER.toSeconds() + " s.");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof SSLException) {
                return Optional.of("TLS failed. Check that Java trusts the receiver's certificate.");
            }
            return Optional.of(
                    e.getCause() instanceof ConnectException
                            ? "The receiver cannot be reached."
                            : "The receiver hung up.");
        } finally {
            call.cancel(true);
        }
    }
}
