package dev.kedge.api.http;

import io.javalin.http.Context;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import org.eclipse.jetty.http.HttpStatus;

/**
 * Tags each JSON answer to a GET with a hash of its bytes. So a 304 says that the caller has just what it would be sent now, whatever has
 * become of the chain, of the access rules or of Kedge meanwhile.
 */
final class EntityTags {
    private static final int HASH_BYTES = 18;

    private EntityTags() {}

    /** Tags a successful answer, and gives what is left to send of it. */
    static byte[] unlessKnown(Context request, byte[] body) {
        String method = request.req().getMethod();
        if (request.statusCode() != HttpStatus.OK_200 || !(method.equals("GET") || method.equals("HEAD"))) {
            return body;
        }
        String tag = '"' + Base64.getUrlEncoder().encodeToString(Arrays.copyOf(sha256(body), HASH_BYTES)) + '"';
        // The tag is weak, since it stands for the gzipped answer too.
        request.header("ETag", "W/" + tag).header("Cache-Control", "no-cache");
        for (String known : Collections.list(request.req().getHeaders("If-None-Match"))) {
            if (known.contains(tag) || known.strip().equals("*")) {
                // Jetty would state a length of 0, which a cache may take for that of its copy.
                request.status(HttpStatus.NOT_MODIFIED_304).res().setContentLength(body.length);
                return new byte[0];
            }
        }
        return body;
    }

    private static byte[] sha256(byte[] body) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(body);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
