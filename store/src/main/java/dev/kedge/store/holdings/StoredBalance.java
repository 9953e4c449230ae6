package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.keys.FirstAppearances;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a balance from the holding table. An address that two of the keys match is added twice, and so taken off once. */
record StoredBalance(Snapshot snapshot, BlockRef until, boolean withAssets) {
    private static final String SUMS = """
            SELECT substring(place FOR %d), sum(sign * quantity), sum(sign * outputs)::bigint
            FROM unnest(?::bigint[], ?::smallint[], ?::int[]) wanted(owner, wanted_role, sign), unnest(?::bigint[]) wanted_node, LATERAL (
                SELECT place, quantity, outputs FROM holding
                WHERE owner_id = owner AND role = wanted_role AND node = wanted_node AND place <= ?
                  AND since <= ? AND coalesce(until > ?, true) OFFSET 0) held
            GROUP BY 1 LIMIT ?""".formatted(HoldingTable.PART_BYTES);
    private static final String HOLDING_ANY =
            "SELECT id FROM unnest(?::bigint[]) id WHERE EXISTS (SELECT FROM holding WHERE owner_id = id AND role = ? OFFSET 0)";

    private static final byte[] LAST_PLACE = {-1};

    private record Term(long owner, HoldingTable.Role role, int sign) {}

    private record Sum(byte[] place, BigInteger quantity, long outputs) {}

    OutputSum of(Owners owners) {
        List<Sum> sums = sums(terms(owners));
        if (sums.size() > Value.MAX_ASSETS) {
            throw Value.tooManyAssets();
        }
        Map<RowKey, AssetId> assets = FirstAppearances.assets(
                snapshot,
                sums.stream().filter(sum -> sum.place.length > 0).map(sum -> HoldingPlace.keyIn(sum.place, 0)));
        Value value = new Value();
        long utxos = 0;
        for (Sum sum : sums) {
            if (sum.place.length == 0) {
                value.add(sum.quantity);
                utxos = sum.outputs;
            } else {
                value.add(requireNonNull(assets.get(HoldingPlace.keyIn(sum.place, 0))), sum.quantity);
            }
        }
        return new OutputSum(value, utxos);
    }

    private List<Term> terms(Owners owners) {
        Set<Bytes> needed = owners.keys().stream()
                .filter(key -> !(key instanceof Address address)
                        || (!owners.ownByCredential(address) && snapshot.scope().shows(address.credentials())))
                .collect(Collectors.toSet());
        Owners.Ids ids = owners.only(needed).ids(snapshot);
        List<Term> terms = new ArrayList<>();
        ids.addresses().forEach(id -> terms.add(new Term(id, HoldingTable.Role.ADDRESS, 1)));
        ids.payments().forEach(id -> terms.add(new Term(id, HoldingTable.Role.PAYMENT_ALONE, 1)));
        ids.stakes().forEach(id -> terms.add(new Term(id, HoldingTable.Role.STAKE_ALONE, 1)));
        List<Long> credentials = Stream.concat(ids.payments().stream(), ids.stakes().stream())
                .distinct()
                .toList();
        credentials.forEach(id -> terms.add(new Term(id, HoldingTable.Role.BOTH_PARTS, 1)));
        if (credentials.size() > 1 && !ids.payments().isEmpty() && !ids.stakes().isEmpty()) {
            List<Long> payments = holdingAny(ids.payments(), HoldingTable.Role.PAYMENT_ALONE);
            List<Long> stakes = holdingAny(ids.stakes(), HoldingTable.Role.STAKE_ALONE);
            AddressRow.ownedTwice(snapshot, owners, payments, stakes)
                    .forEach(id -> terms.add(new Term(id, HoldingTable.Role.ADDRESS, -1)));
        }
        return terms;
    }

    /** Only the credentials that hold something in their role are worth pairing up. */
    private List<Long> holdingAny(List<Long> credentials, HoldingTable.Role role) {
        return snapshot.fetch(Sql.of(HOLDING_ANY, Sql.array(credentials), role.number()), row -> row.getLong(1));
    }

    private List<Sum> sums(List<Term> terms) {
        Sql query = Sql.of(
                SUMS,
                terms.stream().mapToLong(Term::owner).toArray(),
                terms.stream().mapToInt(term -> term.role.number()).toArray(),
                terms.stream().mapToInt(Term::sign).toArray(),
                Sql.array(Lifetime.nodesAt(until.slot(), snapshot.tip().slot())),
                withAssets ? LAST_PLACE : new byte[0],
                until.slot(),
                until.slot(),
                Value.MAX_ASSETS + 1);
        return snapshot.fetch(
                query, row -> new Sum(row.getBytes(1), row.getBigDecimal(2).toBigIntegerExact(), row.getLong(3)));
    }
}
