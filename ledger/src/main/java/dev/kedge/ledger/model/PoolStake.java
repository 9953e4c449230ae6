package dev.kedge.ledger.model;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.Ratio;
import java.math.BigInteger;
import java.util.List;

/**
 * A pool in a {@link StakeSnapshot}, with the terms that its rewards go by.
 *
 * @param delegators those with stake
 * @param ownersStake what its owners have delegated to it
 */
public record PoolStake(
        int number,
        Credential pool,
        long stake,
        int delegators,
        long ownersStake,
        BigInteger pledge,
        BigInteger cost,
        Ratio margin,
        Credential rewardAccount,
        List<Credential> owners) {
    public static PoolStake read(CborReader in) {
        return new PoolStake(
                in.smallNumber(),
                Fields.credential(in),
                in.number(),
                in.smallNumber(),
                in.number(),
                in.unsigned(),
                in.unsigned(),
                Ratio.read(in),
                Fields.credential(in),
                in.list(Fields::credential));
    }

    public void write(CborWriter out) {
        out.number(number)
                .bytes(pool)
                .number(stake)
                .number(delegators)
                .number(ownersStake)
                .number(pledge)
                .number(cost);
        Fields.write(margin, out);
        out.bytes(rewardAccount).array(owners.size());
        owners.forEach(out::bytes);
    }
}
