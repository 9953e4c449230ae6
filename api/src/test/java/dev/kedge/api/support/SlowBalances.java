package dev.kedge.api.support;

import dev.kedge.store.Activity;
import java.time.Duration;

/** Holds up every read of what owners hold until it is closed, as if it were very much. */
public final class SlowBalances implements AutoCloseable {
    private final TestIndex index;

    public SlowBalances(TestIndex index) {
        this.index = index;
        index.execute("""
                CREATE SEQUENCE gate;
                CREATE FUNCTION crawl() RETURNS boolean LANGUAGE plpgsql AS $$ BEGIN
                  PERFORM pg_advisory_xact_lock_shared(8);
                  WHILE NOT (SELECT is_called FROM gate) LOOP PERFORM pg_sleep(0.02); END LOOP; RETURN true; END $$;
                ALTER TABLE holding RENAME TO all_holding;
                CREATE VIEW holding AS SELECT * FROM all_holding WHERE crawl()""");
    }

    /** How many statements have been held up for this long. */
    public int heldFor(Duration time) {
        // The lock marks them, since a look at who sleeps misses one that is between two sleeps.
        return Activity.count(index.url, """
                pid IN (SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND objid = 8 AND mode = 'ShareLock')
                AND now() - query_start > %d * interval '1 ms'""".formatted(time.toMillis()));
    }

    @Override
    public void close() {
        index.execute("SELECT nextval('gate')");
    }
}
