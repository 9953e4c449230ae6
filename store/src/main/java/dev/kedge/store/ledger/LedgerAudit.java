package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.Network;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.blocks.StoredBlocks;
import dev.kedge.store.sql.Sessions;
import java.sql.Connection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jooq.exception.DataAccessException;
import org.slf4j.LoggerFactory;

/** Checks the tables of a ledger that follows the chain, against each other and against those that it did not write. */
public final class LedgerAudit {
    enum Rule {
        BLOCKS("The ledger's pots follow each block's outputs, payments and withdrawals"),
        SUPPLY("The ledger's pots make up the supply on entering each epoch"),
        POOL_TOTALS("The ledger's stakes and rewards add up to those of their pools and epochs"),
        CREDITS("The ledger's total for each account is the sum of its rewards"),
        NONCES("The ledger's nonces follow from the headers"),
        ACCOUNTS("The ledger's balances are rewards less withdrawals, and its live stake is those with the outputs"),
        POTS("The ledger's pots hold the unspent outputs, the deposits and the fees"),
        ROLLS("The rolls hold the registered pools and the retirements that stand"),
        RANKS("The order of the pools and DReps follows their stake in this epoch"),
        MADE("The ledger's count of each pool's blocks is the sum of its epochs"),
        NOTHING_LEFT("The ledger has no row after the tip");

        private final String statement;

        Rule(String statement) {
            this.statement = statement;
        }
    }

    private final Map<Rule, LongSummaryStatistics> breaches = new EnumMap<>(Rule.class);

    private LedgerAudit() {
        Stream.of(Rule.values()).forEach(rule -> breaches.put(rule, new LongSummaryStatistics()));
    }

    public static List<String> statements() {
        return Stream.of(Rule.values()).map(rule -> rule.statement).toList();
    }

    /** The breaches of each statement in a range. The last range has those of the whole state at the tip too. */
    public static Map<String, Invariant.Breaches> of(Connection connection, Network network, SlotRange range) {
        LedgerAudit audit = new LedgerAudit();
        new RangeAudit(audit, connection, network, range).run();
        if (range.last() == SlotRange.HIGHEST_SLOT) {
            new StoredBlocks(Sessions.sql(connection))
                    .tip()
                    .ifPresent(tip -> new TipAudit(audit, connection, tip.slot()).run());
        }
        Map<String, Invariant.Breaches> found = new LinkedHashMap<>();
        audit.breaches.forEach((rule, positions) -> found.put(rule.statement, Invariant.Breaches.at(positions)));
        return found;
    }

    /** A row that cannot be read, or that is missing, is a breach too. */
    void require(Rule rule, long slot, BooleanSupplier holds) {
        try {
            if (holds.getAsBoolean()) {
                return;
            }
        } catch (DataAccessException serverFailed) {
            throw serverFailed;
        } catch (RuntimeException unreadable) {
            LoggerFactory.getLogger(LedgerAudit.class).debug("The ledger's tables cannot be read", unreadable);
        }
        requireNonNull(breaches.get(rule)).accept(Position.firstOf(slot));
    }
}
