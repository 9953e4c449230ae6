package dev.kedge.api.v1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.api.support.TestIndex;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.query.Problem;
import dev.kedge.store.pool.Snapshots;
import org.jooq.DSLContext;
import org.jooq.exception.DataAccessException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A failure that a library ignores shows only as the next statement's "current transaction is aborted". */
class SwallowedFailuresTest {
    @ParameterizedTest
    @CsvSource({"serialization_failure,UNAVAILABLE", "lock_not_available,UNAVAILABLE", "query_canceled,TIMEOUT"})
    void aPassingOneAsksTheCallerToTryAgain(String condition, Problem.Code reason) {
        assertThatThrownBy(() -> readAfterSwallowing(condition))
                .isInstanceOfSatisfying(
                        Problem.class, refusal -> assertThat(refusal.code()).isEqualTo(reason));
    }

    @Test
    void aLastingOneIsNamedWithItsRemedy() {
        assertThatThrownBy(() -> readAfterSwallowing("insufficient_privilege"))
                .isInstanceOf(DatabaseException.class)
                .hasMessageContainingAll("insufficient_privilege", "use a role");
    }

    private static void readAfterSwallowing(String condition) {
        TestChain chain = new TestChain();
        chain.add();
        try (TestIndex index = TestIndex.of(chain);
                Snapshots snapshots = Snapshots.single(index.url)) {
            snapshots.readUnfinished(snapshot -> {
                DSLContext sql = snapshot.sql();
                assertThatThrownBy(() -> sql.execute("DO $$ BEGIN RAISE " + condition + "; END $$"))
                        .isInstanceOf(DataAccessException.class);
                return sql.fetch("SELECT 1");
            });
        }
    }
}
