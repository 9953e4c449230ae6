package dev.kedge.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class HistoryOptionsTest {
    @ParameterizedTest
    @CsvSource({"30d, PT720H", "12h, PT12H", "2W, PT336H", "' 1 day ', PT24H", "0h, PT0S"})
    void aLengthIsReadAsPeopleTypeIt(String typed, Duration length) {
        assertThat(given(typed).kept()).isEqualTo(length);
    }

    @ParameterizedTest
    @ValueSource(strings = {"30", "1m", "1.5d", "-1d", "", "9999999999d"})
    void oneThatCouldMeanSomethingElsePrunesNothing(String typed) {
        assertThatThrownBy(given(typed)::kept).isInstanceOf(WrongUsage.class).hasMessageContaining("such as 12h, 30d");
    }

    private static HistoryOptions given(String typed) {
        return CommandLine.populateCommand(new HistoryOptions(), "--keep-history=" + typed);
    }
}
