package dev.kedge.cardano.network;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.Transaction;
import java.math.BigInteger;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A network, the funds that it starts with in a fixed order, and the pools and delegations that it starts with.
 *
 * @param ledger null for a network that is given without the files that its ledger needs
 */
public record Genesis(
        Network network,
        List<Fund> funds,
        Staking staking,
        @Nullable ShelleyParameters parameters,
        @Nullable LedgerFiles ledger) {
    public Genesis(Network network, List<Fund> funds) {
        this(network, funds, Staking.NONE, null, null);
    }

    /**
     * Each staker has at most one delegation in each log. No transaction stands for these.
     *
     * @param beforeVersion10 whether a private network starts at a protocol version below 10, which has other rules for DReps
     */
    public record Staking(List<Credential> pools, List<Delegation> delegations, boolean beforeVersion10) {
        public static final Staking NONE = new Staking(List.of(), List.of(), false);
    }

    /** One initial balance. It may be zero. */
    public record Fund(Address address, BigInteger lovelace) {

        /** The ledger makes it output 0 of a transaction whose hash is that of the address. */
        public Transaction transaction() {
            CborWriter out =
                    new CborWriter().array(2).array(3).array(0).array(1).array(2);
            if (address.isByron()) {
                out.raw(address.bytes());
            } else {
                out.bytes(address);
            }
            return Transaction.decode(out.number(lovelace).map(0).array(0).toBytes(), Hash.of(address.bytes()));
        }
    }

    /** The pseudo-block before slot 0, with one transaction per fund. */
    public Block block() {
        Header header = new Header(
                Era.BYRON,
                network.genesisHash(),
                null,
                Point.GENESIS_SLOT,
                Point.GENESIS_SLOT,
                false,
                OptionalLong.empty());
        return new Block(header, 0, null, funds.stream().map(Fund::transaction).toList());
    }
}
