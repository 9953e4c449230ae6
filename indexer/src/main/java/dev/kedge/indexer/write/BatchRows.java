package dev.kedge.indexer.write;

import static dev.kedge.schema.jooq.Tables.BLOCK;
import static dev.kedge.schema.jooq.Tables.BOUNDARY_BLOCK;
import static dev.kedge.schema.jooq.Tables.HISTORY;
import static dev.kedge.schema.jooq.Tables.TX;
import static dev.kedge.schema.jooq.Tables.TX_CBOR;
import static dev.kedge.schema.jooq.Tables.VOTE;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Vote;
import dev.kedge.indexer.decode.DecodedBlock;
import dev.kedge.indexer.decode.DecodedTx;
import dev.kedge.schema.Position;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns a batch of blocks into rows and copies them in. The same path takes a first sync and one block at the tip. */
final class BatchRows {
    private final KeyIds ids;
    private final boolean partial;
    private final FirstSeenRows firstSeen;
    private final OutputRows outputs;
    private final MintRows mints;
    private final DelegationRows delegations;
    private final CopyRows votes = new CopyRows(VOTE);
    private final CopyRows blocks = new CopyRows(BLOCK);
    private final CopyRows boundaryBlocks = new CopyRows(BOUNDARY_BLOCK);
    private final CopyRows transactions = new CopyRows(TX);
    private final CopyRows cbor = new CopyRows(TX_CBOR);
    private final CopyRows history = new CopyRows(HISTORY);

    private BatchRows(Connection connection, KeyIds ids, boolean partial, List<DecodedBlock> batch)
            throws SQLException {
        this.ids = ids;
        this.partial = partial;
        firstSeen = new FirstSeenRows(ids);
        outputs = new OutputRows(connection, batch);
        mints = new MintRows(connection, ids, batch);
        delegations = new DelegationRows(connection, ids, batch);
    }

    /** @param partial whether inputs may come from before the index starts */
    static void write(Connection connection, KeyIds ids, boolean partial, List<DecodedBlock> batch)
            throws SQLException {
        ids.load(connection, batch);
        BatchRows rows = new BatchRows(connection, ids, partial, batch);
        batch.forEach(rows::add);
        for (CopyRows table : rows.tables()) {
            table.send(connection);
        }
    }

    private List<CopyRows> tables() {
        List<CopyRows> tables = new ArrayList<>(List.of(
                blocks, boundaryBlocks, transactions, cbor, history, votes, mints.table(), delegations.table()));
        tables.addAll(firstSeen.tables());
        tables.addAll(outputs.tables());
        return tables;
    }

    private void add(DecodedBlock block) {
        Header header = block.header();
        int count = block.transactions().size();
        if (count > Position.MAX_INDEX) {
            throw new BadBlockException(header, "it has more than " + Position.MAX_INDEX + " transactions");
        }
        if (header.boundary()) {
            boundaryBlocks.row().bigint(header.slot()).bigint(header.height());
        } else {
            blocks.row()
                    .bigint(header.slot())
                    .bigint(header.height())
                    .integer(block.size())
                    .integer(count)
                    .smallint(header.era().number());
        }
        (header.boundary() ? boundaryBlocks : blocks).bytes(header.hash()).bytes(header.previous());
        for (int index = 0; index < count; index++) {
            add(header, Position.of(header.slot(), index), block.transactions().get(index));
        }
    }

    private void add(Header block, long position, DecodedTx decoded) {
        Transaction tx = decoded.tx();
        Map<Long, Integer> relations = namedKeys(position, decoded);
        // Before the spending, because one output can be both an input and the collateral.
        tx.unusedInputs().forEach(ref -> resolve(block, ref, Relation.UNUSED_INPUT, relations));
        tx.references().forEach(ref -> resolve(block, ref, Relation.REFERENCE_INPUT, relations));
        BigInteger consumed = BigInteger.ZERO;
        for (OutputRef ref : tx.consumes()) {
            StoredOutput input = resolve(block, ref, Relation.INPUT, relations);
            if (input != null) {
                outputs.spend(ref, input, position);
            }
            consumed = input == null || consumed == null ? null : consumed.add(input.lovelace());
        }
        tx.produces().forEach(output -> outputs.create(tx.hash(), StoredOutput.of(position, output, ids)));
        mints.add(position, decoded);
        delegations.add(position, tx);
        addVotes(position, tx);
        relations.forEach((id, bits) -> {
            if (id != KeyIds.NONE && bits != 0) {
                history.row().bigint(id).bigint(position).integer(bits);
            }
        });
        transactions
                .row()
                .bigint(position)
                .bool(tx.valid())
                .bytes(tx.hash())
                .numeric(tx.fee(consumed))
                .numeric(tx.ttl())
                .bigints(tx.metadata().byLabel().keySet());
        cbor.row().bigint(position).bytes(tx.cbor());
    }

    private void addVotes(long position, Transaction tx) {
        int rank = 0;
        for (Vote vote : tx.casts()) {
            votes.row()
                    .bigint(position)
                    .bigint(ids.find(vote.voter()))
                    .integer(rank++)
                    .smallint(vote.voterKind())
                    .bytes(vote.action().copy())
                    .bytes(vote.procedure().copy());
        }
    }

    private Map<Long, Integer> namedKeys(long position, DecodedTx decoded) {
        Map<Long, Integer> relations = new HashMap<>(decoded.named().size() * 3);
        List<Bytes> fresh = new ArrayList<>();
        decoded.named().forEach((key, bits) -> {
            long id = ids.find(key);
            if (id == KeyIds.NONE) {
                fresh.add(key);
            } else {
                relations.put(id, bits);
            }
        });
        if (!fresh.isEmpty()) {
            firstSeen.add(position, fresh);
            fresh.forEach(key ->
                    relations.put(ids.find(key), requireNonNull(decoded.named().get(key))));
        }
        return relations;
    }

    private @Nullable StoredOutput resolve(
            Header block, OutputRef ref, Relation relation, Map<Long, Integer> relations) {
        StoredOutput output = outputs.find(ref);
        if (output != null) {
            relations.merge(output.addressId(), relation.bit(), (a, b) -> a | b);
            relations.merge(output.paymentId(), relation.bit(), (a, b) -> a | b);
            relations.merge(output.stakeId(), relation.ofStakePart().bit(), (a, b) -> a | b);
        } else if (!partial) {
            throw new BadBlockException(block, "it names the input " + ref + ", which is not an unspent output");
        }
        return output;
    }
}
