package dev.kedge.e2e.build;

import static java.util.stream.Collectors.joining;

import dev.kedge.cardano.Plural;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** The last step of {@code mvn verify}, which says what was skipped and why. It takes the project's folder and the build's start. */
public final class SkippedTests {
    private static final String ABORTED = "Assumption failed: ";

    /** The skipped tests are counted by reason, and then by class. */
    private final Map<String, Map<String, Integer>> counts = new TreeMap<>();

    private SkippedTests() {}

    public static void main(String[] args) throws Exception {
        System.out.println(summary(Path.of(args[0]), Instant.parse(args[1])));
    }

    /** Reports that an earlier build left are passed over. */
    static String summary(Path project, Instant buildStart) throws Exception {
        SkippedTests skipped = new SkippedTests();
        for (Path report : reportsSince(project, buildStart)) {
            skipped.read(report);
        }
        return skipped.text();
    }

    private static List<Path> reportsSince(Path project, Instant start) throws IOException {
        try (Stream<Path> reports = Files.find(
                project,
                4,
                (file, facts) -> project.relativize(file).toString().matches(".*/surefire-reports/TEST-.*\\.xml")
                        && !facts.lastModifiedTime().toInstant().isBefore(start))) {
            return reports.toList();
        }
    }

    private void read(Path report) throws IOException, ParserConfigurationException, SAXException {
        Element suite = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(report.toFile())
                .getDocumentElement();
        String testClass = suite.getAttribute("name").replaceFirst(".*\\.", "");
        NodeList skips = suite.getElementsByTagName("skipped");
        for (int i = 0; i < skips.getLength(); i++) {
            counts.computeIfAbsent(reasonOf((Element) skips.item(i)), reason -> new TreeMap<>())
                    .merge(testClass, 1, Integer::sum);
        }
    }

    /** Surefire has the reason in an attribute, or at the head of a stack trace. */
    private static String reasonOf(Element skip) {
        String said = skip.hasAttribute("message") ? skip.getAttribute("message") : skip.getTextContent();
        return said.strip().lines().findFirst().orElse("no reason given").replaceFirst(".*" + ABORTED, "");
    }

    private String text() {
        if (counts.isEmpty()) {
            return "No test was skipped.";
        }
        StringBuilder text = new StringBuilder("These tests were skipped:");
        counts.forEach((reason, byClass) -> text.append("\n  ")
                .append(Plural.of(byClass.values().stream().mapToInt(n -> n).sum(), "test"))
                .append(": ")
                .append(reason)
                .append(byClass.keySet().stream().collect(joining(", ", "\n    in ", ""))));
        return text.toString();
    }
}
