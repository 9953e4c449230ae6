package dev.kedge.api.access;

import inet.ipaddr.HostName;
import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The proxies whose X-Forwarded-For is believed. From anyone else, the header is the caller's own word. */
public final class TrustedProxies {
    public static final TrustedProxies NONE = new TrustedProxies(List.of());

    /** The library also reads wildcards, ranges and bare numbers, which would trust more than was meant. */
    private static final Pattern RANGE = Pattern.compile("(\\d+(\\.\\d+){3}|[\\p{XDigit}.]*:[\\p{XDigit}:.]*)(/\\d+)?");

    private final List<IPAddress> ranges;

    private TrustedProxies(List<IPAddress> ranges) {
        this.ranges = ranges;
    }

    /** The message of its {@link IllegalArgumentException} completes a sentence that starts with the option. */
    public static TrustedProxies parse(List<String> texts) {
        return new TrustedProxies(
                texts.stream().map(String::strip).map(TrustedProxies::range).toList());
    }

    /**
     * The caller's network address. Each proxy appends the address that it saw, so that is the last one that is no proxy's.
     *
     * @param peer the other end of the connection
     * @param forwardedFor each line of the header
     */
    public String caller(String peer, List<String> forwardedFor) {
        IPAddress caller = ranges.isEmpty() ? null : address(peer);
        if (caller == null) {
            return peer;
        }
        String[] hops = String.join(",", forwardedFor).split(",", -1);
        for (int i = hops.length - 1; i >= 0 && isTrusted(caller); i--) {
            IPAddress earlier = address(hops[i]);
            if (earlier == null) {
                break;
            }
            caller = earlier;
        }
        return caller.toInetAddress().getHostAddress();
    }

    private boolean isTrusted(IPAddress address) {
        return ranges.stream().anyMatch(range -> range.contains(address));
    }

    private static IPAddress range(String text) {
        IPAddress range = RANGE.matcher(text).matches() ? new IPAddressString(text).getAddress() : null;
        if (range == null) {
            throw new IllegalArgumentException(
                    "takes an IP address or a range, such as 10.0.0.0/8, not \"" + text + "\".");
        }
        return range.toPrefixBlock();
    }

    /** Reads an IP address, which may have a port. It never looks a name up. */
    private static @Nullable IPAddress address(String text) {
        HostName host = new HostName(text.strip());
        IPAddress address = host.isAddress() && !text.isBlank() ? host.asAddress() : null;
        if (address == null || address.isMultiple()) {
            return null;
        }
        return address.isIPv4Convertible() ? address.toIPv4() : address;
    }
}
