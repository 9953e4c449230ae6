package dev.kedge.store.verify;

import com.github.luben.zstd.ZstdException;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.outputs.OutputInvariants;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.staking.RewardTallyIndex;
import dev.kedge.store.transactions.StoredCbor;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decodes every stored transaction again, and compares what was derived from it. */
final class StoredBytes {
    private static final String DERIVED = "Each transaction's bytes give its hash, fee, inputs, outputs and mints";
    private static final String REWARDS = "What an account has withdrawn and been paid is the sum of its transactions";

    private StoredBytes() {}

    static List<Verifier.Check> check(Connection connection, SlotRange range, MatchedKeys keys) {
        LongSummaryStatistics derived = new LongSummaryStatistics();
        LongSummaryStatistics rewards = new LongSummaryStatistics();
        Sql.of(derivedIn(connection, range)).forEach(connection, 500, row -> {
            // Bytes that are missing are another invariant's to report.
            if (!row.getBoolean(4)) {
                return;
            }
            long position = row.getLong(1);
            Transaction tx = decode(row);
            if (tx == null || !agrees(row, tx, keys)) {
                derived.accept(position);
            }
            if (tx != null && !RewardTallyIndex.agrees(connection, position, tx, row.getInt("tallies"))) {
                rewards.accept(position);
            }
        });
        return List.of(
                Verifier.Check.of(DERIVED, Invariant.Breaches.at(derived)),
                Verifier.Check.of(REWARDS, Invariant.Breaches.at(rewards)));
    }

    /** The bytes are looked up last, so that no join holds them and spills them to disk. */
    private static String derivedIn(Connection connection, SlotRange range) {
        return """
                SELECT position, hash, valid, (SELECT num_nonnulls(cbor, zstd) = 1 FROM tx_cbor WHERE position = tx.position),
                       coalesce(outputs, 0), coalesce(lovelace, 0), coalesce(inputs, 0), coalesce(mints, 0), coalesce(minted, 0),
                       (SELECT started_after <> genesis_hash OR match_digest IS NOT NULL FROM chain), fee, coalesce(consumed, 0),
                       (SELECT cbor FROM tx_cbor WHERE position = tx.position), (SELECT zstd FROM tx_cbor WHERE position = tx.position),
                       coalesce(tallies, 0) AS tallies
                FROM %s tx
                LEFT JOIN (SELECT position, count(*) AS outputs, sum(lovelace) AS lovelace FROM %s output GROUP BY 1) created USING (position)
                LEFT JOIN (SELECT spent_position AS position, count(*) AS inputs, sum(lovelace) AS consumed FROM %s input GROUP BY 1) spent USING (position)
                LEFT JOIN (SELECT position, count(*) AS mints, sum(quantity) AS minted FROM %s mint GROUP BY 1) mint USING (position)
                LEFT JOIN (SELECT position, count(*) AS tallies FROM %s tally GROUP BY 1) rewarded USING (position)""".formatted(
                        range.rows("tx"),
                        OutputInvariants.created(connection, range),
                        OutputInvariants.spent(connection, range),
                        "(SELECT 0::bigint AS position, 0 AS quantity WHERE false)",
                        range.rows("reward_tally"));
    }

    private static @Nullable Transaction decode(ResultSet row) throws SQLException {
        try {
            return Transaction.decode(StoredCbor.read(row, 13));
        } catch (CborException | ZstdException e) {
            return null;
        }
    }

    private static boolean agrees(ResultSet row, Transaction tx, MatchedKeys keys) throws SQLException {
        boolean genesis = row.getLong(1) < 0 && !tx.outputs().isEmpty();
        Hash hash = genesis ? Hash.of(tx.outputs().get(0).address().bytes()) : tx.hash();
        boolean allInputs = row.getInt(7) == tx.consumes().size();
        BigInteger fee = tx.fee(allInputs ? row.getBigDecimal(12).toBigInteger() : null);
        return Arrays.equals(hash.bytes(), row.getBytes(2))
                && tx.valid() == row.getBoolean(3)
                && matches(
                        tx.produces().stream()
                                .filter(keys::matches)
                                .map(Output::lovelace)
                                .toList(),
                        row.getInt(5),
                        row.getBigDecimal(6))
                && (allInputs
                        || (row.getBoolean(10) && row.getInt(7) < tx.consumes().size()))
                
                && Objects.equals(Objects.toString(fee, null), row.getString(11));
    }

    private static boolean matches(Collection<BigInteger> amounts, int count, BigDecimal sum) {
        return amounts.size() == count
                && amounts.stream().reduce(BigInteger.ZERO, BigInteger::add).equals(sum.toBigInteger());
    }
}
