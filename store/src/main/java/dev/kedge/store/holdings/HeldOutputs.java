package dev.kedge.store.holdings;

import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.ShortKey;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Makes the rows of holding_output for some outputs: one for each asset, each policy and the reference script that an output holds. */
final class HeldOutputs {
    private final Set<Long> creatorsOfScripts;
    private final HeldAssets assets;

    HeldOutputs(Connection connection, List<StoredOutput> outputs) throws SQLException {
        Long[] slots = outputs.stream()
                .map(output -> Position.slot(output.position()))
                .distinct()
                .toArray(Long[]::new);
        creatorsOfScripts = slots.length == 0
                ? Set.of()
                : Sessions.sql(connection)
                        .resultQuery(
                                "SELECT position FROM script_output WHERE (position >> 20) = ANY({0})", DSL.val(slots))
                        .fetchSet(0, Long.class);
        assets = new HeldAssets(
                connection,
                outputs.stream().filter(this::mayHaveRows).distinct().toList());
    }

    HeldAssets assets() {
        return assets;
    }

    boolean mayHaveRows(StoredOutput output) {
        return output.hasAssets() || creatorsOfScripts.contains(output.position());
    }

    /** Adds an output's rows. The slot that spent it is null while it is unspent. */
    void list(StoredOutput stored, @Nullable Long spentSlot, CopyRows rows) {
        if (!mayHaveRows(stored)) {
            return;
        }
        Output output = assets.output(stored);
        Stream.concat(
                        output.assets().keySet().stream()
                                .map(assets::key)
                                .flatMap(asset -> Stream.of(asset.id(), asset.policyId())),
                        output.referenceScript().map(script -> ShortKey.ofHeld(script.hash())).stream())
                .distinct()
                .forEach(key -> rows.row()
                        .bigint(key)
                        .bigint(
                                spentSlot == null
                                        ? Lifetime.CURRENT
                                        : Lifetime.node(Position.slot(stored.position()), spentSlot))
                        .bigint(stored.position())
                        .bigintOrNull(spentSlot)
                        .integer(stored.index())
                        .integer(stored.cborStart())
                        .integer(stored.cborLength())
                        .numeric(stored.lovelace())
                        .bigint(stored.addressId())
                        .id(stored.paymentId())
                        .id(stored.stakeId()));
    }
}
