package dev.kedge.api.carp;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.Doc;
import dev.kedge.api.rows.TxBytes;
import dev.kedge.api.rows.UtxoRow;
import dev.kedge.api.store.Snapshot;
import dev.kedge.api.v1.UtxoList;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.schema.Position;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** {@code /transaction/output}. */
final class TransactionOutput {
    record OutputRequest(List<UtxoPointer> utxoPointers) {}

    record UtxoPointer(Hash txHash, int index) {
        UtxoPointer {
            requireNonNull(txHash);
        }
    }

    record OutputAnswer(List<OutputItem> utxos) {}

    record OutputItem(CarpOutput utxo, CarpBlock.BlockInfo block) {}

    record CarpOutput(
            String txHash,
            int index,
            @Doc("The output's CBOR, as written.") String payload) {}

    private TransactionOutput() {}

    static OutputAnswer answer(Snapshot snapshot, OutputRequest request) {
        CarpError.Limit.UTXOS.check(request.utxoPointers().size());
        Map<Hash, Long> positions = snapshot.positionsOf(
                request.utxoPointers().stream().map(UtxoPointer::txHash).collect(Collectors.toSet()));
        Map<Long, Transaction> transactions = TxBytes.at(snapshot, positions.values());
        Map<Long, CarpBlock> blocks = CarpBlock.at(
                snapshot, positions.values().stream().map(Position::slot).toList());
        List<UtxoRow> found = request.utxoPointers().stream()
                .distinct()
                .filter(pointer -> positions.containsKey(pointer.txHash()))
                .sorted(Comparator.comparing(UtxoPointer::txHash).thenComparing(UtxoPointer::index))
                .flatMap(pointer -> {
                    long position = requireNonNull(positions.get(pointer.txHash()));
                    return requireNonNull(transactions.get(position))
                            .produced(pointer.index())
                            .map(output -> UtxoRow.of(position, output))
                            .stream();
                })
                .toList();
        return new OutputAnswer(UtxoList.VISIBILITY.visible(snapshot, found).stream()
                .map(row -> {
                    Transaction tx = requireNonNull(transactions.get(row.key().position()));
                    return new OutputItem(
                            new CarpOutput(
                                    tx.hash().hex(),
                                    row.key().ordinal(),
                                    row.loaded().cbor().hex()),
                            new CarpBlock.BlockInfo(blocks, row.key().position(), tx.valid()));
                })
                .toList());
    }
}
