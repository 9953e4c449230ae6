package dev.kedge.ledger.state;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.model.Fields;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.ledger.model.InstantPayee;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.Tally;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.model.UpdateVoter;
import dev.kedge.ledger.model.VotingStake;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Names one of the ledger's maps. All that is not kept for millions of accounts is in one of these, so it is changed, undone and
 * stored in one way.
 *
 * @param number it is stored under this
 */
public record Book<K, V>(int number, Comparator<? super K> order, Codec<K> keys, Codec<V> values) {
    /** The key of a book that has one entry. */
    public static final long ONLY = 0;

    /** By epoch. */
    public static final Book<Long, EpochStart> EPOCHS = byNumber(1, new Codec<>(EpochStart::write, EpochStart::read));

    /** By the epoch from which they hold. An epoch that changes none has no entry. */
    public static final Book<Long, ProtocolParameters> PARAMETERS =
            byNumber(2, new Codec<>(Book::write, Book::parameters));

    public static final Book<Credential, Pool> POOLS = byCredential(3, new Codec<>(Pool::write, Pool::read));

    /** The pointer of each pointer address that has been paid, by its holder, until Conway. */
    public static final Book<Long, Long> POINTERS = byNumber(4, Codec.NUMBER);

    /** The holders that are vouchers' addresses, until Allegra. */
    public static final Book<Long, Boolean> VOUCHERS =
            byNumber(5, new Codec<>((flag, out) -> out.bool(flag), CborReader::bool));

    /** The lovelace that is to be paid at the end of this epoch. */
    public static final Book<InstantPayee, Long> INSTANT_REWARDS =
            new Book<>(6, InstantPayee.ORDER, new Codec<>(InstantPayee::write, InstantPayee::read), Codec.NUMBER);

    public static final Book<UpdateVoter, ParameterUpdate> UPDATES = new Book<>(
            7,
            UpdateVoter.ORDER,
            new Codec<>(UpdateVoter::write, UpdateVoter::read),
            new Codec<>(ParameterUpdate::write, ParameterUpdate::read));

    public static final Book<Credential, Drep> DREPS = byCredential(8, new Codec<>(Drep::write, Drep::read));

    /** Under protocol version 9: the DReps whose retirement ends a staker's delegation, where that is not just its own DRep. */
    public static final Book<Credential, SortedSet<Credential>> DREP_LISTINGS =
            byCredential(9, new Codec<>(Book::write, in -> new TreeSet<>(in.list(Fields::credential))));

    public static final Book<ActionId, TrackedProposal> PROPOSALS = new Book<>(
            10,
            Ballot.ACTION_ORDER,
            new Codec<>(Fields::write, ActionId::read),
            new Codec<>(TrackedProposal::write, TrackedProposal::read));

    /** The last vote of each voter on the proposals that the ledger holds. */
    public static final Book<Ballot, Ballot.Choice> VOTES = new Book<>(
            11,
            Ballot.ORDER,
            new Codec<>(Ballot::write, Ballot::read),
            new Codec<>((choice, out) -> out.number(choice.number()), in -> Ballot.Choice.ofNumber(in.smallNumber())));

    /** By cold credential. */
    public static final Book<Credential, HotKey> HOT_KEYS = byCredential(12, new Codec<>(HotKey::write, HotKey::read));

    public static final Book<Long, Government> GOVERNMENT =
            byNumber(13, new Codec<>(Government::write, Government::read));

    public static final Book<Long, VotingStake> VOTING_STAKE =
            byNumber(14, new Codec<>(VotingStake::write, VotingStake::read));

    /** How each open proposal would be counted now. */
    public static final Book<ActionId, Tally> TALLIES =
            new Book<>(15, Ballot.ACTION_ORDER, PROPOSALS.keys(), new Codec<>(Tally::write, Tally::read));

    public static final List<Book<?, ?>> ALL = List.of(
            EPOCHS,
            PARAMETERS,
            POOLS,
            POINTERS,
            VOUCHERS,
            INSTANT_REWARDS,
            UPDATES,
            DREPS,
            DREP_LISTINGS,
            PROPOSALS,
            VOTES,
            HOT_KEYS,
            GOVERNMENT,
            VOTING_STAKE,
            TALLIES);

    private static <V> Book<Long, V> byNumber(int number, Codec<V> values) {
        return new Book<>(number, Comparator.<Long>naturalOrder(), Codec.NUMBER, values);
    }

    private static <V> Book<Credential, V> byCredential(int number, Codec<V> values) {
        return new Book<>(number, Comparator.<Bytes>naturalOrder(), Codec.CREDENTIAL, values);
    }

    private static void write(ProtocolParameters parameters, CborWriter out) {
        new ParameterUpdate(parameters.values())
                .write(out.number(parameters.epoch()).number(parameters.era().number()));
    }

    private static ProtocolParameters parameters(CborReader in) {
        return new ProtocolParameters(
                in.number(), Era.ofNumber(in.number()), ParameterUpdate.read(in).values());
    }

    private static void write(SortedSet<Credential> credentials, CborWriter out) {
        out.array(credentials.size());
        credentials.forEach(out::bytes);
    }
}
