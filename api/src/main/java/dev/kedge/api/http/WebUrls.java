package dev.kedge.api.http;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Optional;

/** Reads the URLs of the operator's own services. */
public final class WebUrls {
    private WebUrls() {}

    /** Empty unless it is http or https, with a host and no user name. */
    public static Optional<URI> parse(String text) {
        try {
            return Optional.of(new URI(text))
                    .filter(url -> String.valueOf(url.getScheme()).matches("(?i)https?")
                            && url.getHost() != null
                            && url.getUserInfo() == null
                            && url.getPort() <= 65_535);
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }
}
