package dev.kedge.api.blockfrost;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Spells an IPv6 address as db-sync does, which is how RFC 5952 and glibc's {@code inet_ntop} have it. */
final class Ipv6Text {
    private Ipv6Text() {}

    /** Takes eight groups of hex digits with no leading zeros. */
    static String shortest(String full) {
        List<String> groups = Arrays.asList(full.split(":", -1));
        if (full.startsWith("0:0:0:0:0:ffff:")) {
            return "::ffff:" + dotted(groups);
        }
        if (full.startsWith("0:0:0:0:0:0:") && !groups.get(6).equals("0")) {
            return "::" + dotted(groups);
        }
        for (int zeros = groups.size(); zeros > 1; zeros--) {
            int start = Collections.indexOfSubList(groups, Collections.nCopies(zeros, "0"));
            if (start >= 0) {
                return String.join(":", groups.subList(0, start)) + "::"
                        + String.join(":", groups.subList(start + zeros, groups.size()));
            }
        }
        return full;
    }

    /** The last two groups as the IPv4 address that they hold. */
    private static String dotted(List<String> groups) {
        int high = Integer.parseInt(groups.get(6), 16);
        int low = Integer.parseInt(groups.get(7), 16);
        return (high >> 8) + "." + (high & 0xff) + "." + (low >> 8) + "." + (low & 0xff);
    }
}
