package dev.kedge.e2e.build;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SkippedTestsTest {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
    private static final String FOR_NODE = """
            <testcase name="a"><skipped type="org.opentest4j.TestAbortedException"><![CDATA[\
            org.opentest4j.TestAbortedException: Assumption failed: needs node
            \tat somewhere]]></skipped></testcase>""";
    private static final String FOR_CURL =
            "<testcase name=\"b\"><skipped message=\"Assumption failed: needs curl\"/></testcase>";

    @TempDir
    Path project;

    @Test
    void eachReasonIsGivenWithItsCountAndItsClasses() throws Exception {
        report("api", "SdkTest", FOR_NODE + FOR_NODE + "<testcase name=\"ran\"/>", START);
        report("e2e", "ManualTest", FOR_NODE + FOR_CURL, START);
        assertThat(SkippedTests.summary(project, START)).isEqualTo("""
                These tests were skipped:
                  1 test: needs curl
                    in ManualTest
                  3 tests: needs node
                    in ManualTest, SdkTest""");
    }

    @Test
    void anEarlierBuildsReportsDoNotCount() throws Exception {
        report("api", "SdkTest", FOR_NODE, START.minusSeconds(1));
        assertThat(SkippedTests.summary(project, START)).isEqualTo("No test was skipped.");
    }

    private void report(String module, String testClass, String cases, Instant written) throws IOException {
        Path reports = Files.createDirectories(project.resolve(module + "/target/surefire-reports"));
        Path file = Files.writeString(
                reports.resolve("TEST-" + testClass + ".xml"),
                "<testsuite name=\"dev.kedge." + testClass + "\">" + cases + "</testsuite>");
        Files.setLastModifiedTime(file, FileTime.from(written));
    }
}
