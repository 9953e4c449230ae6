package dev.kedge.api.carp;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.items.Doc;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxBytes;
import dev.kedge.store.transactions.TxPositions;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
        Set<Hash> creators =
                request.utxoPointers().stream().map(UtxoPointer::txHash).collect(Collectors.toSet());
        snapshot.coverage().requireTransactions(creators);
        Map<Hash, Long> positions = TxPositions.unlessPruned(snapshot, creators);

        List<UtxoPointer> pointers = request.utxoPointers().stream()
                .distinct()
                .filter(pointer -> positions.containsKey(pointer.txHash()))
                .sorted(Comparator.comparing(UtxoPointer::txHash).thenComparing(UtxoPointer::index))
                .toList();
        List<Long> inOrder = pointers.stream()
                .map(pointer -> requireNonNull(positions.get(pointer.txHash())))
                .toList();
        TxBytes.expect(snapshot, inOrder);
        Map<Long, CarpBlock> blocks =
                CarpBlock.at(snapshot, inOrder.stream().map(Position::slot).toList());
        Iterator<Transaction> transactions = TxBytes.at(snapshot, inOrder);
        Map<UtxoRow, OutputItem> found = new LinkedHashMap<>();
        for (int i = 0; i < pointers.size(); i++) {
            Transaction tx = transactions.next();
            long position = inOrder.get(i);
            tx.produced(pointers.get(i).index())
                    .ifPresent(output -> found.put(
                            UtxoRow.of(position, output),
                            new OutputItem(
                                    new CarpOutput(
                                            tx.hash().hex(),
                                            output.index(),
                                            output.cbor().hex()),
                                    new CarpBlock.BlockInfo(blocks, position, tx.valid()))));
        }
        return new OutputAnswer(new VisibleRows(snapshot)
                .among(List.copyOf(found.keySet())).stream()
                        .map(row -> requireNonNull(found.get(row)))
                        .toList());
    }
}
