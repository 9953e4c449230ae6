package dev.kedge.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.KedgeException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseUrlTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgres://db.example/kedge                       | db.example:5432/kedge
            postgresql://ann:pw@db_1:6543/kedge               | db_1:6543/kedge
            POSTGRES://ann@[::1]/kedge                        | [::1]:5432/kedge
            postgres://[2001:db8::1]:7/k                      | [2001:db8::1]:7/k
            postgres:///kedge                                 | localhost:5432/kedge
            postgres://db                                     | db:5432/
            postgres://a,b:7/k                                | a:5432,b:7/k
            postgres://db/my%20index+1                        | db:5432/my%20index%2B1
            postgres://db/k?sslmode=require&connect_timeout=3 | db:5432/k?connectTimeout=3&sslmode=require
            jdbc:postgresql://db/k?user=a@b&password=pw&ssl   | db:5432/k?ssl=true
            """)
    void becomesAJdbcUrlWithNoLogin(String text, String location) {
        DatabaseUrl url = DatabaseUrl.parse(text);

        assertThat(url.jdbcUrl()).isEqualTo("jdbc:postgresql://" + location);
        assertThat(DatabaseUrl.parse(url.withPassword())).isEqualTo(url).hasSameHashCodeAs(url);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgres://ann:p%40%2F%3F%26%25%C3%A9@db/k     | p@/?&%é
            postgres://ann:a+b:c@d#e@db/k                  | a+b:c@d#e
            postgres://db/k?user=ann&password=a+b=         | a+b=
            jdbc:postgresql://db/k?user=ann&password=a+%2B | a +
            """)
    void decodesThePasswordAsItsFormDoes(String text, String password) {
        DatabaseUrl url = DatabaseUrl.parse(text);

        assertThat(url.properties()).isEqualTo(Map.of("user", "ann", "password", password));
        assertThat(DatabaseUrl.parse(url.withPassword())).isEqualTo(url);
    }

    @Test
    void printsNoSecret() {
        DatabaseUrl url = DatabaseUrl.parse("postgres://ann:hunter2@db/k?sslpassword=hunter3");

        assertThat(url).hasToString("postgresql://ann@db:5432/k");
        assertThat(url.jdbcUrl()).doesNotContain("hunter");
        assertThat(url.properties()).containsEntry("sslpassword", "hunter3");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "mysql://ann:hunter2@db/k",
                "host=db password=hunter2",
                "postgres://ann:hunter2",
                "postgres://ann:hunter2%@db/k",
                "postgres://ann:12/hunter2@db/k",
                "postgres://ann:12?hunter2=@db/k",
                "postgres://ann:hunter2@db:0/k",
                "postgres://ann:hunter2@db:65536/k",
                "postgres://ann:hunter2@::1/k",
                "postgres://db/k?password=a&hunter2",
                "postgres:///k?host=/run/postgresql&password=hunter2"
            })
    void refusesAMalformedUrlWithoutQuotingIt(String text) {
        assertThatThrownBy(() -> DatabaseUrl.parse(text))
                .isInstanceOf(KedgeException.class)
                .hasMessageContaining("postgres://USER:PASSWORD@HOST:PORT/DATABASE")
                .hasMessageNotContaining("hunter2")
                .hasNoCause();
    }

    @Test
    void isNotChangedThroughWhatItHandsOut() {
        DatabaseUrl url = DatabaseUrl.parse("postgres://ann:pw@db/k?sslmode=require");

        url.properties().clear();
        DatabaseUrl other = url.withDatabase("a/b");

        assertThat(url).isEqualTo(DatabaseUrl.parse("postgres://ann:pw@db/k?sslmode=require"));
        assertThat(other).isEqualTo(DatabaseUrl.parse("postgres://ann:pw@db/a%2Fb?sslmode=require"));
    }

    @Test
    void aServerThatNeverAnswersDoesNotHoldAnInterruptedCaller() throws IOException {
        try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Thread.currentThread().interrupt();
            assertThatThrownBy(DatabaseUrl.parse(
                            "postgres://me@127.0.0.1:" + mute.getLocalPort() + "/db?sslmode=disable")::connect)
                    .isInstanceOf(SQLException.class);
        } finally {
            Thread.interrupted();
        }
    }
}
