package dev.kedge.e2e.manual;

import static dev.kedge.e2e.support.Checkout.ROOT;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The manual stays short, and its links lead somewhere. */
class PagesTest {
    private static final int MOST_WORDS = 22_000;
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)#?([^)]*)\\)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");

    @Test
    void itKeepsToItsLength() throws IOException {
        long words = 0;
        for (Path page : pages("README.md")) {
            words += Pattern.compile("\\S+")
                    .matcher(Files.readString(page))
                    .results()
                    .count();
        }
        assertThat(words).isBetween(1L, (long) MOST_WORDS);
    }

    @Test
    void everyLinkNamesAFileAndOneOfItsHeadings() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : pages("README.md", "CHANGELOG.md", "CONTRIBUTING.md")) {
            for (MatchResult link :
                    LINK.matcher(Files.readString(page)).results().toList()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                if (!Files.exists(target)
                        || !(link.group(2).isEmpty() || anchorsOf(target).contains(link.group(2)))) {
                    broken.add(page.getFileName() + ": " + link.group());
                }
            }
        }
        assertThat(broken).isEmpty();
    }

    private static List<String> anchorsOf(Path page) throws IOException {
        return HEADING.matcher(Files.readString(page))
                .results()
                .map(heading -> heading.group(1)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static List<Path> pages(String... atTheRoot) throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(atTheRoot).map(ROOT::resolve),
                            docs.filter(file -> file.toString().endsWith(".md")))
                    .toList();
        }
    }
}
