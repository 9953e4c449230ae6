package dev.kedge.cli;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that makes an index a pruned one. */
final class HistoryOptions {
    private static final Pattern LENGTH = Pattern.compile("(?i)(\\d{1,5}) *(h|hours?|d|days?|w|weeks?)");

    @Option(
            names = "--keep-history",
            paramLabel = "TIME",
            description =
                    "Delete transactions older than this, such as 30d or 12h, for good. Balances, UTxOs, assets and the ledger stay whole.")
    private @Nullable String given;

    /** Null if nothing is to be pruned. */
    @Nullable
    Duration kept() {
        if (given == null) {
            return null;
        }
        Matcher length = LENGTH.matcher(given.strip());
        if (!length.matches()) {
            throw new WrongUsage(
                    "--keep-history takes whole hours, days or weeks, such as 12h, 30d or 2w, not \"" + given + "\".");
        }
        long count = Long.parseLong(length.group(1));
        return switch (Character.toLowerCase(length.group(2).charAt(0))) {
            case 'h' -> Duration.ofHours(count);
            case 'd' -> Duration.ofDays(count);
            default -> Duration.ofDays(7 * count);
        };
    }
}
