package dev.kedge.store.verify;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.Invariant;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jooq.exception.DataAccessException;
import org.slf4j.LoggerFactory;

/** Runs checks that read what may be damaged. What cannot be read is a breach, and only the server's failure ends the run. */
final class Damage {
    private Damage() {}

    static boolean isAbsent(BooleanSupplier holds) {
        return unless(holds::getAsBoolean, false);
    }

    /** Damage is reported at the first slot that the check reads. */
    static Invariant.Breaches orBreaches(long firstSlot, Supplier<Invariant.Breaches> check) {
        return unless(check, new Invariant.Breaches(1, Position.firstOf(Math.max(Point.GENESIS_SLOT, firstSlot))));
    }

    private static <T> T unless(Supplier<T> check, T ifDamaged) {
        try {
            return check.get();
        } catch (DataAccessException serverFailed) {
            throw serverFailed;
        } catch (RuntimeException unreadable) {
            LoggerFactory.getLogger(Damage.class).debug("Something stored cannot be read", unreadable);
            return ifDamaged;
        }
    }
}
