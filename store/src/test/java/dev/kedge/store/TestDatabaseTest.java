package dev.kedge.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.sql.Sessions;
import org.junit.jupiter.api.Test;

class TestDatabaseTest {
    @Test
    void theSharedServerDoesNotWaitForTheDisk() {
        DatabaseUrl url = TestDatabase.create();
        String fsync = Sessions.read(url, sql -> sql.fetchSingle("SHOW fsync").get(0, String.class));
        TestDatabase.drop(url);

        assertThat(fsync).isEqualTo("off");
    }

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
