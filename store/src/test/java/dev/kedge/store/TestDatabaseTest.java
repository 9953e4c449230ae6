package dev.kedge.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.postgres.DatabaseUrl;
import org.junit.jupiter.api.Test;

class TestDatabaseTest {
    @Test
    void connectsToATestDatabaseUntilItIsDropped() throws Exception {
        DatabaseUrl url = DatabaseUrl.parse(TestDatabase.create().withPassword());

        try (var connection = url.connect();
                var tables = connection.getMetaData().getTables(null, "public", null, null)) {
            assertThat(tables.next()).isFalse();
            TestDatabase.drop(url);
        }

        assertThatThrownBy(url::connect).hasMessageContaining("does not exist");
    }
}
